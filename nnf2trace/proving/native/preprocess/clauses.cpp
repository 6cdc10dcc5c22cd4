#include "preprocess/clauses.hpp"

namespace preprocess {

constexpr uint64_t work_per_tick = 1 << 19;

Clauses::Clauses(Variable n, std::vector<Literals> given, const Numbers &numbers, const std::vector<Variable> &hidden,
                 bool keeps_shown, Write write, std::function<bool()> tick)
    : variables(n),
      keeps_shown(keeps_shown),
      steps(n, std::move(write)),
      shown(n + 1, true),
      touched(n + 1),
      tick_(std::move(tick)),
      holding_(n),
      counts_(n),
      value_(n),
      units_(n + 1),
      seen_(n + 1) {
    for (Variable v : hidden) shown.at(v) = false;
    steps.next = numbers.empty() ? Number(given.size() + 1) : numbers.at(given.size());
    for (size_t i = 0; i < given.size(); i++) {
        Literals &literals = given[i];
        const Number number = numbers.empty() ? Number(i + 1) : numbers[i];
        work += literals.size();
        working();
        if (normalize(literals))
            store(std::move(literals), number);
        else
            steps.line("e", number, Numbers{});
    }
    settle();
}

bool Clauses::working() {
    if (work >= next_tick_) {
        next_tick_ = work + work_per_tick;
        stopped_ = tick_();
    }
    return work < work_limit && !refuted && !stopped_;
}

const Ids &Clauses::holding(Literal l) {
    Ids &ids = holding_[l];
    work += 1 + ids.size();
    if (ids.size() != count(l))
        ids.erase(std::remove_if(ids.begin(), ids.end(), [&](Id id) { return all[id].gone; }), ids.end());
    return ids;
}

Literals Clauses::neighbours(Literal x) {
    Literals found;
    for (Literal l : {x, -x})
        for (Id id : holding(l)) {
            work += 1 + all[id].size() / 4;
            for (Literal other : all[id].literals)
                if (other != l && !std::exchange(seen_[variable(other)], true)) found.push_back(std::abs(other));
        }
    for (Literal v : found) seen_[variable(v)] = false;
    return found;
}

Id Clauses::store(Literals literals, Number number) {
    const Id id = Id(all.size());
    for (Literal l : literals) {
        holding_[l].push_back(id);
        counts_[l]++;
        touched[variable(l)] = work;
    }
    refuted |= literals.empty();
    if (literals.size() == 1 && !value_[literals[0]]) {
        const Literal l = literals[0];
        value_[l] = 1;
        value_[-l] = -1;
        units_[variable(l)] = number;
        unsettled_.push_back(l);
        if (!keeps_shown && std::exchange(shown[variable(l)], false)) {
            steps.line("hu", l, number);
            folds.emplace_back(0, l);
        }
    }
    all.emplace_back(std::move(literals), number);
    return id;
}

void Clauses::drop(Id id) {
    all[id].gone = true;
    for (Literal l : all[id].literals) {
        counts_[l]--;
        touched[variable(l)] = work;
    }
}

Id Clauses::add(Literals literals, const Numbers &hints) {
    work += 10 + 2 * literals.size();
    const Number number = steps.numbered("a", literals, hints);
    return store(std::move(literals), number);
}

void Clauses::erase(Id id, const Numbers &hints) {
    steps.line("e", all[id].number, hints);
    drop(id);
}

void Clauses::erase_by_rat(Id id, Literal pivot, const std::vector<int64_t> &groups) {
    steps.line("re", all[id].number, pivot, groups);
    drop(id);
}

void Clauses::park(Id id) {
    parked.push_back(id);
    drop(id);
}

void Clauses::strengthen(Id id, Literals literals, const Numbers &hints) {
    const Id part = add(std::move(literals), hints);
    erase(id, {all[part].number});
}

bool Clauses::unit_or_false(Id id) {
    size_t open = 0;
    Literals &literals = all[id].literals;
    for (Literal &l : literals) {
        work++;
        if (value_[l] < 0) continue;
        std::swap(l, literals[open]);  // so the next visit is short
        if (value_[literals[open]] > 0 || ++open > 1) return false;
    }
    return true;
}

void Clauses::reduce(Id id) {
    Literals rest;
    Numbers hints;
    for (Literal l : all[id].literals) {
        const Number unit = units_[variable(l)];
        if (unit == all[id].number) return;
        if (value_[l] > 0) return erase(id, {unit});
        if (value_[l] < 0)
            hints.push_back(unit);
        else
            rest.push_back(l);
    }
    hints.push_back(all[id].number);
    strengthen(id, std::move(rest), hints);
}

// All units come first, so that a long clause is written again only once.
void Clauses::settle() {
    for (size_t i = 0; i < unsettled_.size(); i++) {
        working();
        for (Id id : holding(-unsettled_[i]))
            if (!refuted && unit_or_false(id)) reduce(id);
    }
    for (Literal unit : std::exchange(unsettled_, {})) {
        working();
        for (Literal l : {unit, -unit})
            for (Id id : holding(l))
                if (!refuted) reduce(id);
    }
}

void Clauses::hide(Variable x, Number definition) {
    steps.line("h", x, definition);
    shown[x] = false;
    folds.emplace_back(0, Literal(x));
}

void Clauses::show(Variable x, Number definition) {
    steps.line("v", x, definition);
    shown[x] = true;
    for (Literal y : neighbours(Literal(x))) touched[variable(y)] = work;
}

void Clauses::pin() {
    for (Literal x = 1; x <= Literal(variables); x++)
        if (!shown[variable(x)] && !count_both(x)) store({x}, steps.numbered("ra", Literals{x}, Numbers{}));
}

}  // namespace preprocess
