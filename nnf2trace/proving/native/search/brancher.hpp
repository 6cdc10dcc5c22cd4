// The moves of a search that has no DAG to follow: where to branch, what that implies, when to kernelize.
//
// It enters no branch without a model, so no part of a split is ever unsatisfiable. That is what makes
// it safe to cache a part that was searched with lemmas from the whole formula.
#pragma once

#include "search/solver.hpp"
#include "search/space.hpp"

namespace search {

class Brancher {
public:
    // `priority` is by variable: how near the root of a tree decomposition it is, on the scale of the scores.
    Brancher(Space &, Solver &, std::vector<double> priority, bool kernels);

    Space &space;
    Solver &solver;

    uint64_t effort() const { return space.effort + solver.effort; }

    // After solver.push(literal): whether the component still has a model. The last one found must be
    // a model of the component, unless `literal` is 0.
    Outcome solve(const Component &, Literal literal, int64_t conflicts);
    // The shown variable to decide, or 0 if `equivalences` are worth a kernel. The component must have one, and come
    // from the last split of its variables.
    Variable choose(const Component &, Equivalences &equivalences);
    // After solver.push(0): makes the equivalences propagate.
    void equate(const Component &, const Equivalences &);

private:
    std::vector<double> priority_;
    const bool kernels_;
    std::vector<float> most_occurrences_;
    std::vector<std::pair<Variable, double>> candidates_;
    std::vector<uint64_t> binaries_;
    Literals representative_;
    uint32_t failures_ = 0, paused_ = 0, made_ = 0;

    template <class Occurrences>
    Variable best_variable(const Component &, Occurrences);
    Literal find(Literal);
    void find_equivalences(const Component &, Equivalences &);
};

}  // namespace search
