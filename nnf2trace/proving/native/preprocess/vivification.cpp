#include "preprocess/propagator.hpp"
#include "preprocess/techniques.hpp"

namespace preprocess {
namespace {

using Candidate = std::pair<Literals, Id>;

// Frequent literals come first, and clauses that begin alike are neighbours: they share their propagation.
std::vector<Candidate> schedule(Clauses &clauses, size_t shortest) {
    const auto earlier = [&](Literal a, Literal b) {
        return std::make_pair(clauses.count(a), a) > std::make_pair(clauses.count(b), b);
    };
    std::vector<Candidate> candidates;
    for (Id id = 0; id < clauses.all.size() && clauses.working(); id++) {
        if (clauses.all[id].gone || clauses.all[id].size() < shortest) continue;
        Literals &literals = candidates.emplace_back(clauses.all[id].literals, id).first;
        std::sort(literals.begin(), literals.end(), earlier);
        clauses.work += 10 + 4 * literals.size();
    }
    std::sort(candidates.begin(), candidates.end());
    return candidates;
}

class Vivifier {
public:
    explicit Vivifier(Clauses &clauses) : clauses_(clauses), propagator_(clauses.variables, clauses.all, clauses.work) {
        propagator_.restart();
    }

    void vivify(const Literals &literals, Id id, bool erase) {
        keep_shared(literals, id);
        propagator_.ignored = id;
        const Derivation found = negate(literals, id);
        if (found.literals.size() < literals.size()) {
            clauses_.strengthen(id, found.literals, numbers(clauses_, found.hints));
            clauses_.settle();
            propagator_.restart();
            levels_.clear();
        } else if (erase && found.hints.back() != id) {
            clauses_.erase(id, numbers(clauses_, found.hints));
        }
    }

private:
    Clauses &clauses_;
    Propagator propagator_;
    std::vector<size_t> levels_;  // where each assumption is on the trail

    void backtrack(size_t level) {
        if (level < levels_.size()) propagator_.undo(levels_[level]);
        levels_.resize(level);
    }

    // Keeps the assumptions that this clause begins with, as far as they did without it.
    void keep_shared(const Literals &literals, Id id) {
        size_t level = 0;
        while (level < std::min(levels_.size(), literals.size()) &&
               propagator_.trail[levels_[level]] == -literals[level])
            level++;
        backtrack(level);
        for (Literal l : literals)
            while (propagator_.value(l) > 0 && propagator_.reason(l) == id) backtrack(levels_.size() - 1);
    }

    // A part of the clause, which follows from the others if it can, and else with the clause as the last hint.
    Derivation negate(const Literals &literals, Id id) {
        for (Literal l : literals) {
            if (propagator_.value(l) > 0) return propagator_.explain(propagator_.reason(l), l);
            if (propagator_.value(l) < 0) continue;
            levels_.push_back(propagator_.trail.size());
            if (const Id conflict = propagator_.assume(-l); conflict != no_clause) {
                Derivation found = propagator_.explain(conflict);
                backtrack(levels_.size() - 1);
                return found;
            }
        }
        return propagator_.explain(id);
    }
};

}  // namespace

void vivify(Clauses &clauses, bool erase) {
    Vivifier vivifier(clauses);
    for (const auto &[literals, id] : schedule(clauses, erase ? 2 : 3))
        if (!clauses.all[id].gone && clauses.working()) vivifier.vivify(literals, id, erase);
}

}  // namespace preprocess
