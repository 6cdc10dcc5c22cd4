// The solver's path and its two-watched-literal propagation.
#include <new>

#include "search/solver.hpp"

namespace search {

Solver::Solver(Variable n, const ClauseTable &clauses, Logging logging, std::function<void()> tick)
    : log(clauses.size()),
      conflicts_of(n + 1),
      logging_(logging),
      tick_(std::move(tick)),
      watches_(n),
      value_(n),
      is_assigned_(n),
      assigned_(n + 1),
      is_given_(n + 1),
      phase_(n + 1),
      model_(n + 1),
      seen_(n + 1),
      activity_(n),
      is_candidate_(n + 1) {
    for (uint32_t i = 1; i <= clauses.size(); i++) {
        if (clauses.tautology(i)) continue;
        lemma_.assign(clauses[i].begin(), clauses[i].end());
        const Ref ref = store(lemma_, i, 0);
        if (lemma_.empty()) conflict_ = ref;
        if (lemma_.size() == 1) assert_unit(ref);
    }
    propagate_path();
    first_lemma_ = Ref(arena_.size());
    log.keep_all_so_far();
    settled_ = trail_.size();
}

Solver::Ref Solver::store(const Literals &clause, ClauseId id, int32_t glue) {
    const size_t ref = arena_.size();
    if (ref + header + clause.size() > INT32_MAX) throw std::bad_alloc();
    arena_.insert(arena_.end(), {int32_t(clause.size()), int32_t(id), glue, 1, 2});
    arena_.insert(arena_.end(), clause.begin(), clause.end());
    watch(Ref(ref));
    return Ref(ref);
}

void Solver::watch(Ref ref) {
    const auto clause = literals(ref);
    if (clause.size() < 2) return;
    watches_[clause[0]].push_back({clause[1], ref, clause.size() == 2});
    watches_[clause[1]].push_back({clause[0], ref, clause.size() == 2});
}

void Solver::assign(Literal l, Ref reason) {
    value_[l] = 1;
    value_[-l] = -1;
    is_assigned_.flip(variable(l));
    assigned_[variable(l)] = {level(), uint32_t(trail_.size()), reason};
    trail_.push_back(l);
}

void Solver::assert_unit(Ref ref) {
    const Literal l = literals(ref)[0];
    if (!value_[l]) assign(l, ref);
    if (value_[l] < 0 && !inconsistent()) conflict_ = ref;
}

Solver::Ref Solver::propagate() {
    while (propagated_ < trail_.size()) {
        const Literal falsified = -trail_[propagated_++];
        std::vector<Watch> &list = watches_[falsified];
        effort += 1 + list.size();
        Watch *kept = list.data();
        Watch *next = kept;
        Watch *const end = kept + list.size();
        Ref conflict = none;
        while (next != end) {
            const Watch watch = *kept++ = *next++;
            if (value_[watch.blocker] > 0) continue;
            Literal other = watch.blocker;
            if (!watch.binary) {
                const auto clause = literals(watch.ref);
                other = kept[-1].blocker = clause[0] ^ clause[1] ^ falsified;
                if (value_[other] > 0) continue;
                // From where the last search ended, or a long clause would cost its length for each literal (Gent).
                int32_t &cursor = arena_[watch.ref + cursor_field];
                Literal *const middle = clause.begin() + cursor;
                Literal *spare = middle;
                while (spare != clause.end() && value_[*spare] < 0) spare++;
                if (spare == clause.end()) {
                    for (spare = clause.begin() + 2; spare != middle && value_[*spare] < 0;) spare++;
                    if (spare == middle) spare = nullptr;
                }
                if (spare) {
                    cursor = int32_t(spare - clause.begin());
                    clause[0] = other;
                    clause[1] = std::exchange(*spare, falsified);
                    watches_[clause[1]].push_back(*--kept);
                    continue;
                }
            }
            if (value_[other] < 0) {
                conflict = watch.ref;
                break;
            }
            assign(other, watch.ref);
        }
        list.resize(size_t(std::copy(next, end, kept) - list.data()));
        if (conflict != none) return conflict;
    }
    if (level() == 0 && hinted()) justify_units();
    return none;
}

void Solver::propagate_path() {
    if (!inconsistent()) conflict_ = propagate();
}

void Solver::undo(size_t trail_size) {
    for (; trail_.size() > trail_size; trail_.pop_back()) {
        const Literal l = trail_.back();
        value_[l] = value_[-l] = 0;
        is_assigned_.flip(variable(l));
        phase_[variable(l)] = l > 0;
        if (by_activity_ && is_candidate_[variable(l)]) activity_.insert(variable(l));
    }
    propagated_ = std::min(propagated_, trail_size);
    next_candidate_ = 0;
}

void Solver::backtrack(uint32_t to) {
    if (level() <= to) return;
    undo(level_starts_[to]);
    level_starts_.resize(to);
}

void Solver::give(Variable v) {
    if (!std::exchange(is_given_[v], true)) given_.push_back(v);
}

// Units that were learnt deep in the path were undone with their level.
void Solver::assert_learnt_units() {
    while (units_asserted_ < units_.size() && !inconsistent()) assert_unit(units_[units_asserted_++]);
    propagate_path();
}

void Solver::push(Literal literal) {
    assert_learnt_units();
    path_.push_back({given_.size(), pinned_.size(), units_asserted_, conflict_});
    level_starts_.push_back(trail_.size());
    if (inconsistent()) return;
    if (literal) {
        give(variable(literal));
        if (value_[literal] < 0) conflict_ = assigned_[variable(literal)].reason;
        if (value_[literal] == 0) assign(literal, none);
    }
    propagate_path();
    settled_ = trail_.size();
}

void Solver::pop() {
    const Level popped = path_.back();
    path_.pop_back();
    backtrack(floor());
    for (; given_.size() > popped.given; given_.pop_back()) is_given_[given_.back()] = false;
    pinned_.resize(popped.pinned);
    units_asserted_ = popped.units;
    conflict_ = popped.conflict;
    if (forgets()) forget_lemmas();
}

void Solver::pin() {
    if (derived_ != none) pinned_.push_back(derived_);
}

void Solver::settle(const Literals &implied) {
    if (!forgets()) return;
    for (Literal l : implied) give(variable(l));
    if (arena_.size() == first_lemma_) return;
    // The parts below must get by without the lemmas, and without their other consequences.
    undo(settled_);
    forget_lemmas();
    for (Literal l : implied)
        if (!value_[l]) assign(l, none);
    propagate_path();
}

bool Solver::mend_model(const Component &component, bool was_model) {
    if (inconsistent()) return false;
    const ClauseTable &table = *component.table;
    const auto holds = [&](Literal l) { return value_[l] ? value_[l] > 0 : in_model(variable(l)) == l; };
    const auto is_satisfied = [&](uint32_t id) {
        effort++;
        return std::any_of(table[id].begin(), table[id].end(), holds);
    };
    // Only a clause with a literal that changes can break.
    size_t nearby = 0;
    lemma_.clear();
    for (size_t i = level_starts_.empty() ? 0 : level_starts_.back(); i < trail_.size(); i++) {
        const Variable v = variable(trail_[i]);
        if (in_model(v) == trail_[i] || !component.variables.contains(v)) continue;
        lemma_.push_back(trail_[i]);
        nearby += table.is_indexed() ? table.holding(v).size() : table.size();
    }
    const auto breaks_none = [&](Literal l) {
        const auto ids = table.holding(variable(l));
        return std::all_of(ids.begin(), ids.end(), is_satisfied);
    };
    const bool is_local = was_model && nearby < component.clauses.size();
    if (!(is_local ? std::all_of(lemma_.begin(), lemma_.end(), breaks_none) : component.clauses.all(is_satisfied)))
        return false;
    for (Literal l : lemma_) model_[variable(l)] = l > 0;
    return true;
}

Literals Solver::model(const Component &component) const {
    Literals literals;
    component.variables.each([&](Variable v) { literals.push_back(in_model(v)); });
    return literals;
}

void Solver::implied(const Component &component, Literals &out) const {
    out.clear();
    for (auto [position, bits] : component.variables.words)
        for (uint32_t found = bits & is_assigned_.word(position); found; found &= found - 1) {
            const Literal v = Literal(position * 32) + __builtin_ctz(found);
            out.push_back(value_[v] * v);
        }
}

}  // namespace search
