#include "search/enumerator.hpp"

#include <utility>

namespace search {
namespace {

constexpr size_t most_lemmas = 10000;  // a fixed number, so that memory does not grow with the models
constexpr uint64_t effort_per_tick = 1 << 20;

}  // namespace

Enumerator::Enumerator(Variable n, const ClauseTable &table, const std::vector<Variable> &hidden,
                       std::function<void()> tick)
    : cubes_of_size(n + 1),
      tick_(std::move(tick)),
      projected_(!hidden.empty()),
      watches_(n),
      occurrences_(n),
      value_(n),
      level_(n + 1),
      reason_(n + 1),
      phase_(n + 1),
      seen_(n + 1),
      hidden_(n + 1),
      shown_activity_(n),
      hidden_activity_(n) {
    for (Variable v : hidden) hidden_.at(v) = true;
    for (uint32_t id = 1; id <= table.size(); id++) {
        if (table.tautology(id)) continue;
        const Ref ref = Ref(clauses_.size());
        const Literals &clause = clauses_.emplace_back(Clause{{table[id].begin(), table[id].end()}}).literals;
        for (Literal l : clause) {
            occurrences_[l].push_back(ref);
            activity(variable(l)).bump(variable(l));
            activity(variable(l)).insert(variable(l));
        }
        watch(ref);
        if (clause.size() == 1 && !value_[clause[0]]) assign(clause[0], 0, ref);
        ended_ |= clause.empty() || (clause.size() == 1 && value_[clause[0]] < 0);
    }
    inputs_ = clauses_.size();
}

uint32_t Enumerator::shown_levels() const {
    const auto is_shown = [&](Level level) { return !hidden_[variable(trail_[level.start])]; };
    return uint32_t(std::partition_point(levels_.begin(), levels_.end(), is_shown) - levels_.begin());
}

void Enumerator::watch(Ref ref) {
    const Literals &clause = clauses_[ref].literals;
    if (clause.size() < 2) return;
    watches_[clause[0]].push_back({clause[1], ref});
    watches_[clause[1]].push_back({clause[0], ref});
}

void Enumerator::assign(Literal l, uint32_t level, Ref reason) {
    value_[l] = 1;
    value_[-l] = -1;
    level_[variable(l)] = level;
    reason_[variable(l)] = reason;
    trail_.push_back(l);
}

// Unit: a literal gets the level of its reason, which may be below the current one.
Enumerator::Ref Enumerator::propagate() {
    while (propagated_ < trail_.size()) {
        const Literal lost = -trail_[propagated_++];
        std::vector<Watch> &list = watches_[lost];
        effort_ += 1 + list.size();
        for (size_t i = 0; i < list.size(); i++) {
            if (value_[list[i].blocker] > 0) continue;
            const Ref ref = list[i].ref;
            Literals &clause = clauses_[ref].literals;
            if (clause[0] == lost) std::swap(clause[0], clause[1]);
            if (value_[list[i].blocker = clause[0]] > 0) continue;
            // The new watch is a literal that is not false, or else the one that will be undone first.
            size_t best = 1;
            for (size_t k = 2; k < clause.size() && value_[clause[best]] < 0; k++)
                if (value_[clause[k]] >= 0 || level_[variable(clause[k])] > level_[variable(clause[best])]) best = k;
            if (value_[clause[best]] < 0 && value_[clause[0]] < 0) return ref;
            if (best != 1) {
                std::swap(clause[1], clause[best]);
                watches_[clause[1]].push_back(list[i]);
                list[i--] = list.back();
                list.pop_back();
            }
            if (value_[clause[1]] < 0) assign(clause[0], level_[variable(clause[1])], ref);
        }
    }
    return none;
}

// Literals of lower levels stay on the trail, and are propagated again.
void Enumerator::backtrack(uint32_t level) {
    const Level first = levels_[level];
    size_t kept = propagated_ = first.start;
    for (size_t i = first.start; i < trail_.size(); i++) {
        const Literal l = trail_[i];
        if (level_[variable(l)] <= level) {
            trail_[kept++] = l;
            continue;
        }
        value_[l] = value_[-l] = 0;
        phase_[variable(l)] = l > 0;
        activity(variable(l)).insert(variable(l));
    }
    trail_.resize(kept);
    for (; parked_.size() > first.parked; parked_.pop_back()) activity(parked_.back()).insert(parked_.back());
    levels_.resize(level);
}

// BackTrue, and EndTrue and EndFalse at level 0.
void Enumerator::flip(uint32_t level) {
    if ((ended_ = level == 0)) return;
    const Literal decision = trail_[levels_[level - 1].start];
    backtrack(level - 1);
    assign(-decision, level - 1, flipped);
}

// BackFalse. As in the paper, the lemma asserts the negated decision of the conflict's level: a first
// UIP would let that decision be taken again, and its models be listed twice. A hidden decision has none.
void Enumerator::back_false(Ref conflict) {
    uint32_t level = 0;
    for (Literal l : clauses_[conflict].literals) level = std::max(level, level_[variable(l)]);
    if (level == 0) return flip(0);
    conflicts_++;
    lemma_.assign(1, -trail_[levels_[level - 1].start]);
    std::vector<Variable> met;
    size_t open = 0;  // of those, the ones of this level that are not resolved yet
    bool rests_on_models = false;
    const auto visit = [&](Ref ref) {
        clauses_[ref].used = conflicts_;
        for (Literal l : clauses_[ref].literals) {
            if (std::exchange(seen_[variable(l)], true)) continue;
            met.push_back(variable(l));
            activity(variable(l)).bump(variable(l));
            open += level_[variable(l)] == level;
            if (level_[variable(l)] != 0 && level_[variable(l)] < level) lemma_.push_back(l);
        }
    };
    visit(conflict);
    for (size_t i = trail_.size(); open > 0;) {
        const Variable v = variable(trail_[--i]);
        if (!seen_[v] || level_[v] != level) continue;
        if (--open == 0 && hidden_[variable(lemma_[0])])
            lemma_[0] = -trail_[i];
        else if (reason_[v] == flipped)
            rests_on_models = true;
        else if (reason_[v] != decided)
            visit(reason_[v]);
    }
    for (Variable v : met) seen_[v] = false;
    shown_activity_.decay();
    hidden_activity_.decay();
    if (rests_on_models) return flip(level);  // the lemma would be a blocking clause

    const auto earlier = [&](Literal a, Literal b) { return level_[variable(a)] < level_[variable(b)]; };
    if (lemma_.size() > 1)
        std::iter_swap(lemma_.begin() + 1, std::max_element(lemma_.begin() + 1, lemma_.end(), earlier));
    backtrack(level - 1);
    if (vacant_.empty() && clauses_.size() - inputs_ >= most_lemmas) reduce();
    if (vacant_.empty()) {
        vacant_.push_back(Ref(clauses_.size()));
        clauses_.emplace_back();
    }
    const Ref ref = vacant_.back();
    vacant_.pop_back();
    clauses_[ref] = {lemma_, conflicts_};
    watch(ref);
    assign(lemma_[0], lemma_.size() > 1 ? level_[variable(lemma_[1])] : 0, ref);
}

// Frees the half of the lemmas that was used longest ago, but for reasons.
void Enumerator::reduce() {
    for (Ref ref = Ref(inputs_); ref < clauses_.size(); ref++) {
        const Literal first = clauses_[ref].literals[0];
        if (value_[first] <= 0 || reason_[variable(first)] != ref) vacant_.push_back(ref);
    }
    std::stable_sort(vacant_.begin(), vacant_.end(), [&](Ref a, Ref b) { return clauses_[a].used < clauses_[b].used; });
    vacant_.resize(vacant_.size() / 2);
    for (Ref ref : vacant_) clauses_[ref].literals.clear();
    const auto freed = [&](Watch watch) { return watch.ref >= inputs_ && clauses_[watch.ref].literals.empty(); };
    for (auto &list : watches_) list.erase(std::remove_if(list.begin(), list.end(), freed), list.end());
}

bool Enumerator::matters(Variable v) {
    for (Literal own : {Literal(v), -Literal(v)})
        for (Ref ref : occurrences_[own]) {
            const Literals &clause = clauses_[ref].literals;
            effort_++;
            if (std::none_of(clause.begin(), clause.end(), [&](Literal l) { return value_[l] > 0; })) return true;
        }
    return false;
}

// Decide. If no unassigned variable is in an open clause, the trail is a model.
bool Enumerator::decide() {
    while (!shown_activity_.empty() || !hidden_activity_.empty()) {
        const Variable v = (shown_activity_.empty() ? hidden_activity_ : shown_activity_).pop();
        if (value_[Literal(v)]) continue;
        if (!matters(v)) {
            parked_.push_back(v);
            continue;
        }
        levels_.push_back({trail_.size(), parked_.size()});
        assign(phase_[v] ? Literal(v) : -Literal(v), uint32_t(levels_.size()), decided);
        return true;
    }
    return false;
}

void Enumerator::sorted_cube(Literals &cube) const {
    const size_t variables = level_.size() - 1;
    cube.clear();
    if (variables > 16 * trail_.size()) {
        for (Literal l : trail_)
            if (!hidden_[variable(l)]) cube.push_back(l);
        return std::sort(cube.begin(), cube.end(), [](Literal a, Literal b) { return variable(a) < variable(b); });
    }
    for (Literal v = 1; size_t(v) <= variables; v++)
        if (value_[v] && !hidden_[v]) cube.push_back(value_[v] * v);
}

bool Enumerator::next(bool may_pause) {
    if (std::exchange(at_model_, false)) flip(shown_levels());
    while (!ended_) {
        if (effort_ > effort_per_tick && may_pause) return false;
        if (effort_ > effort_per_tick) {
            effort_ = 0;
            tick_();
        }
        if (const Ref conflict = propagate(); conflict != none) {
            back_false(conflict);
        } else if (!decide()) {
            const auto is_shown = [&](Literal l) { return !hidden_[variable(l)]; };
            cubes_of_size[projected_ ? std::count_if(trail_.begin(), trail_.end(), is_shown) : trail_.size()]++;
            return at_model_ = true;
        }
    }
    return false;
}

}  // namespace search
