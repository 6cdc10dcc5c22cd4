// Conflict analysis, and the explanations that proofs are made of.
#include "search/solver.hpp"

namespace search {
namespace {

enum Mark : uint8_t { unseen, in_lemma, removable, needed, visited };

}  // namespace

// Resolves a clause with the reasons of its literals, back to those where `stop` holds.
// Leaves the result in lemma_ and the clauses used in hints_.
template <class Stop>
void Solver::explain(Ref start, Stop stop) {
    lemma_.clear();
    chain_.clear();
    hints_.clear();
    const auto visit = [&](Ref ref) {
        for (Literal l : literals(ref)) {
            if (std::exchange(seen_[variable(l)], visited)) continue;
            if (stop(l))
                lemma_.push_back(l);
            else
                chain_.push_back(variable(l));
        }
    };
    visit(start);
    for (size_t i = 0; i < chain_.size(); i++) visit(assigned_[chain_[i]].reason);
    for (Literal l : lemma_) seen_[variable(l)] = unseen;
    for (Variable v : chain_) seen_[v] = unseen;
    if (hinted())
        std::sort(chain_.begin(), chain_.end(),
                  [&](Variable a, Variable b) { return assigned_[a].position < assigned_[b].position; });
    for (Variable v : chain_) hints_.push_back(id(assigned_[v].reason));
    hints_.push_back(id(start));
}

// Whether the lemma's other literals imply this one's falsity.
bool Solver::redundant(Variable start) {
    if (assigned_[start].reason == none) return false;
    for (descent_.assign(1, {start, 0}); !descent_.empty();) {
        auto &[v, next] = descent_.back();
        const auto clause = literals(assigned_[v].reason);
        if (next == clause.size()) {
            if (!seen_[v]) mark(v, removable);
            descent_.pop_back();
            continue;
        }
        const Variable u = variable(clause[next++]);
        const Assigned &about = assigned_[u];
        if (u == v || about.level <= base() || seen_[u] == in_lemma || seen_[u] == removable) continue;
        if (seen_[u] == needed || about.reason == none || level_stamps_[about.level] != conflicts_) {
            for (auto [w, _] : descent_)
                if (!seen_[w]) mark(w, needed);
            return false;
        }
        descent_.push_back({u, 0});
    }
    return true;
}

// Learns the first-UIP clause, jumps back no further than the path, and asserts it.
void Solver::learn(Ref conflict) {
    if (++conflicts_ % 256 == 0)
        for (double &count : conflicts_of) count *= 0.5;
    if (level_stamps_.size() <= level()) level_stamps_.resize(level() + 1);
    lemma_.assign(1, 0);
    size_t open = 0;
    size_t position = trail_.size();
    for (Ref ref = conflict;; ref = assigned_[variable(lemma_[0])].reason) {
        arena_[ref + used_field] = 1;
        for (Literal l : literals(ref)) {
            const Variable v = variable(l);
            if (seen_[v] || level(l) <= base()) continue;
            mark(v, in_lemma);
            activity_.bump(v);
            conflicts_of[v]++;
            level_stamps_[level(l)] = conflicts_;
            if (level(l) == level())
                open++;
            else
                lemma_.push_back(l);
        }
        while (!seen_[variable(trail_[--position])]) {
        }
        lemma_[0] = -trail_[position];
        if (--open == 0) break;
    }
    activity_.decay();
    lemma_.erase(std::remove_if(lemma_.begin() + 1, lemma_.end(), [&](Literal l) { return redundant(variable(l)); }),
                 lemma_.end());
    for (Variable v : touched_) seen_[v] = unseen;
    touched_.clear();

    if (logging_ != Logging::none) {
        // Literals that are marked as seen end the explanation, and it finds no others.
        const Literals learnt = lemma_;
        for (Literal l : learnt) seen_[variable(l)] = in_lemma;
        explain(conflict, [&](Literal l) { return logging_ == Logging::steps && level(l) <= floor(); });
        lemma_ = learnt;
        for (Literal l : lemma_) seen_[variable(l)] = unseen;
    }
    int32_t glue = 0;
    for (Literal l : lemma_) glue += std::exchange(level_stamps_[level(l)], 0) != 0;
    const Ref ref = add_lemma(glue);
    backtrack(std::max(floor(), lemma_.size() > 1 ? level(lemma_[1]) : 0));
    assign(lemma_[0], ref);
}

// Stores lemma_ with hints_, watching the literals that were assigned last.
Solver::Ref Solver::add_lemma(int32_t glue) {
    const auto earlier = [&](Literal a, Literal b) { return level(a) < level(b); };
    for (auto slot = lemma_.begin(); slot < lemma_.begin() + std::min<ptrdiff_t>(2, ptrdiff_t(lemma_.size())); ++slot)
        std::iter_swap(slot, std::max_element(slot, lemma_.end(), earlier));
    if (logging_ == Logging::steps)
        hints_.erase(std::remove_if(hints_.begin(), hints_.end(), [&](ClauseId c) { return !log.is_lemma(c); }),
                     hints_.end());
    const Ref ref = store(lemma_, logging_ == Logging::none ? 0 : log.add(lemma_, hints_), glue);
    lemmas_++;
    if (lemma_.size() == 1 && !forgets()) units_.push_back(ref);
    return ref;
}

// A literal of the clause to derive is true under the negations of those before it.
void Solver::conclude(Literal implied) {
    derived_ = assigned_[variable(implied)].reason;
    if (level(implied) <= floor() || derived_ == none) return backtrack(floor());
    explain(derived_,
            [&](Literal l) { return l == implied || level(l) <= floor() || assigned_[variable(l)].reason == none; });
    const bool is_new = !chain_.empty();
    if (logging_ == Logging::steps)
        lemma_.erase(std::remove_if(lemma_.begin(), lemma_.end(), [&](Literal l) { return level(l) <= floor(); }),
                     lemma_.end());
    if (is_new) derived_ = add_lemma(int32_t(lemma_.size()));
    backtrack(floor());
    if (std::count_if(lemma_.begin(), lemma_.end(), [&](Literal l) { return !value_[l]; }) == 1) {
        assign(implied, derived_);
        propagate_path();
    }
}

// Gives each literal of level 0 a unit clause, so that an explanation needs one hint for it.
void Solver::justify_units() {
    for (; justified_ < trail_.size(); justified_++) {
        const Literal implied = trail_[justified_];
        Ref &reason = assigned_[variable(implied)].reason;
        if (literals(reason).size() == 1) continue;
        explain(reason, [&](Literal l) { return l == implied; });
        reason = store(lemma_, log.add(lemma_, hints_), 0);
    }
}

ClauseIds Solver::lemma_ids() const {
    ClauseIds ids;
    for (Ref ref = first_lemma_; ref < arena_.size(); ref += header + Ref(arena_[ref + size_field]))
        ids.push_back(id(ref));
    return ids;
}

ClauseIds Solver::step_roots() const {
    ClauseIds roots;
    if (arena_.size() == first_lemma_) return roots;
    for (size_t i = settled_; i < trail_.size(); i++) roots.push_back(id(assigned_[variable(trail_[i])].reason));
    if (inconsistent()) roots.push_back(id(conflict_));
    return roots;
}

ClauseId Solver::reason_from(Ref ref, const Literals &clause, Literals *clauses) {
    explain(ref, [&](Literal l) {
        return is_given_[variable(l)] || std::find(clause.begin(), clause.end(), l) != clause.end();
    });
    if (clauses) {
        clauses->insert(clauses->end(), lemma_.begin(), lemma_.end());
        clauses->push_back(0);
    }
    return chain_.empty() ? id(ref) : log.add(lemma_, hints_);
}

ClauseId Solver::reason(const Literals &clause, Literals *clauses) { return reason_from(derived_, clause, clauses); }

void Solver::reasons(Literals &implied, ClauseIds &ids, Literals *clauses) {
    const auto given = [&](Literal l) { return is_given_[variable(l)]; };
    implied.erase(std::remove_if(implied.begin(), implied.end(), given), implied.end());
    std::sort(implied.begin(), implied.end(),
              [&](Literal a, Literal b) { return assigned_[variable(a)].position < assigned_[variable(b)].position; });
    for (Literal l : implied) {
        give(variable(l));
        const Ref ref = assigned_[variable(l)].reason;
        const bool is_direct = !clauses && std::all_of(literals(ref).begin(), literals(ref).end(), given);
        ids.push_back(is_direct ? id(ref) : reason_from(ref, {}, clauses));
    }
}

}  // namespace search
