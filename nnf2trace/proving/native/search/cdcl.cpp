// The solver's search loop, and the upkeep of its lemmas.
#include <cmath>
#include <tuple>

#include "search/solver.hpp"

namespace search {
namespace {

constexpr uint64_t effort_per_tick = 1 << 20;
constexpr uint64_t restart_unit = 100;

uint64_t luby(uint64_t i) {
    for (;;) {
        uint64_t run = 1;
        while (run < i) run = 2 * run + 1;
        if (run == i) return (run + 1) / 2;
        i -= run / 2;
    }
}

}  // namespace

void Solver::reset_decisions() {
    if (by_activity_) {
        for (Variable v : candidates_) is_candidate_[v] = false;
        activity_.clear();
    }
    candidates_.clear();
    next_candidate_ = 0;
    by_activity_ = false;
}

// Most searches for a model meet no conflict, and never pay for a heap.
Variable Solver::next_decision(const Component &component, bool conflicted) {
    if (candidates_.empty()) component.variables.each([&](Variable v) { candidates_.push_back(v); });
    if (conflicted && !by_activity_) {
        by_activity_ = true;
        for (Variable v : candidates_) {
            is_candidate_[v] = true;
            if (!value_[Literal(v)]) activity_.insert(v);
        }
    }
    while (by_activity_ ? !activity_.empty() : next_candidate_ < candidates_.size()) {
        const Variable v = by_activity_ ? activity_.pop() : candidates_[next_candidate_++];
        if (!value_[Literal(v)]) return v;
    }
    return 0;
}

Outcome Solver::search(const Literals &clause, const Component &component, int64_t &budget) {
    uint64_t conflicts = 0;
    uint64_t restarts = 1;
    uint64_t next_restart = restart_unit;
    while (!inconsistent()) {
        if (const Ref conflict = propagate(); conflict != none) {
            if (level() == floor()) {
                conflict_ = conflict;
                break;
            }
            learn(conflict);
            conflicts++;
            streak_++;
            budget--;
            continue;
        }
        if (conflicts >= next_restart) {
            next_restart = conflicts + restart_unit * luby(++restarts);
            backtrack(floor());
        }
        if (budget < 0) {
            backtrack(floor());
            return Outcome::undecided;
        }
        if (effort >= next_tick_) {
            next_tick_ = effort + effort_per_tick;
            try {
                tick_();
            } catch (...) {
                backtrack(floor());
                reset_decisions();
                throw;
            }
        }
        if (lemmas_ > lemma_limit_) reduce();
        Literal next;
        if (const size_t assumed = level() - floor(); assumed < clause.size()) {
            next = -clause[assumed];
            if (value_[next] < 0) {
                conclude(-next);
                return Outcome::proved;
            }
        } else if (const Variable v =
                       next_decision(component, streak_ || last_streak_ > 1 || logging_ == Logging::steps)) {
            next = phase_[v] ? Literal(v) : -Literal(v);
        } else {
            for (Variable u : candidates_) model_[u] = value_[Literal(u)] > 0;
            backtrack(floor());
            return Outcome::satisfiable;
        }
        level_starts_.push_back(trail_.size());
        if (!value_[next]) assign(next, none);
    }
    derived_ = conflict_;
    return Outcome::proved;
}

Outcome Solver::note_end(Outcome outcome) {
    if (outcome != Outcome::undecided) last_streak_ = std::exchange(streak_, 0);
    return outcome;
}

Outcome Solver::derive(const Literals &clause, const Component &component, int64_t conflicts) {
    const Outcome outcome = note_end(search(clause, component, conflicts));
    reset_decisions();
    return outcome;
}

Outcome Solver::imply(const Literals &wanted, const Component &component, int64_t conflicts) {
    Outcome outcome = Outcome::proved;
    for (Literal l : wanted) {
        if (value_[l] > 0) continue;
        outcome = note_end(search({unproved_ = l}, component, conflicts));
        if (outcome != Outcome::proved) break;
    }
    reset_decisions();
    return outcome;
}

// Drops the worse half of the lemmas that are not in use, and compacts the arena.
void Solver::reduce() {
    std::vector<Ref *> holders;
    for (Literal l : trail_) holders.push_back(&assigned_[variable(l)].reason);
    for (Ref &ref : pinned_) holders.push_back(&ref);
    for (Ref &ref : units_) holders.push_back(&ref);
    const auto no_lemma = [&](Ref *ref) { return *ref == none || *ref < first_lemma_; };
    holders.erase(std::remove_if(holders.begin(), holders.end(), no_lemma), holders.end());
    std::sort(holders.begin(), holders.end(), [](Ref *a, Ref *b) { return *a < *b; });

    constexpr int32_t held = 2, dropped = -1;
    for (Ref *ref : holders) arena_[*ref + used_field] = held;
    std::vector<std::tuple<bool, int32_t, int32_t, Ref>> worst;
    for (Ref ref = first_lemma_; ref < arena_.size(); ref += header + Ref(arena_[ref + size_field])) {
        const int32_t *clause = &arena_[ref];
        if (clause[used_field] != held && clause[size_field] > 2)
            worst.emplace_back(!clause[used_field] && clause[glue_field] > 2, clause[glue_field], clause[size_field],
                               ref);
    }
    std::sort(worst.rbegin(), worst.rend());
    worst.resize(worst.size() / 2);
    for (const auto &entry : worst) arena_[std::get<Ref>(entry) + used_field] = dropped;

    const auto of_lemma = [&](Watch watch) { return watch.ref >= first_lemma_; };
    for (auto &list : watches_) list.erase(std::remove_if(list.begin(), list.end(), of_lemma), list.end());
    ClauseIds alive;
    Ref to = first_lemma_;
    auto holder = holders.begin();
    for (Ref from = first_lemma_, length; from < arena_.size(); from += length) {
        length = header + Ref(arena_[from + size_field]);
        if (arena_[from + used_field] == dropped) continue;
        for (; holder != holders.end() && **holder == from; ++holder) **holder = to;
        for (Ref i = 0; i < length; i++) arena_[to + i] = arena_[from + i];
        arena_[to + used_field] = 0;
        watch(to);
        alive.push_back(id(to));
        to += length;
    }
    arena_.resize(to);
    lemmas_ = alive.size();
    const bool has_room = 2 * sizeof(int32_t) * size_t(to - first_lemma_) < lemma_bytes;
    // Lemmas of short searches seldom serve under another path, and slow propagation down. Long ones need more.
    hardness_ = std::max(0.95 * hardness_, double(streak_));
    lemma_limit_ = lemmas_ + 200 + lemmas_ / 16 + (has_room ? size_t(12 * std::sqrt(hardness_)) : 0);
    if (log.crowded()) log.keep_only(alive);
}

void Solver::forget_lemmas() {
    if (arena_.size() == first_lemma_) return;
    const auto of_lemma = [&](Watch watch) { return watch.ref >= first_lemma_; };
    for (Ref ref = first_lemma_; ref < arena_.size(); ref += header + Ref(arena_[ref + size_field])) {
        const auto clause = literals(ref);
        for (size_t i = 0; i < 2 && clause.size() > 1; i++)
            if (!std::exchange(seen_[variable(clause[i])], true)) touched_.push_back(variable(clause[i]));
    }
    for (Variable v : touched_) {
        for (auto *list : {&watches_[Literal(v)], &watches_[-Literal(v)]})
            list->erase(std::remove_if(list->begin(), list->end(), of_lemma), list->end());
        seen_[v] = false;
    }
    touched_.clear();
    arena_.resize(first_lemma_);
    lemmas_ = 0;
    log.keep_only({});
}

}  // namespace search
