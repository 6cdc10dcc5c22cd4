// Guesses at the share of a component's models in which a variable is true. No guess can bias an
// estimate, but the better it is, the smaller the variance.
#pragma once

#include "search/brancher.hpp"

namespace search {

class Marginals {
public:
    // `shares` are by variable: the share of its weight that its positive literal has.
    Marginals(Brancher &, std::vector<double> shares);

    // ProjectedKC (Algorithm 3 of PartialKC) over a few variables nearby, with propagation for a SAT test.
    double projected(const Component &, Variable);
    // One step of lookahead, after which the clauses are taken to be independent.
    double annealed(const Component &, Variable);

private:
    Space &space_;
    Solver &solver_;
    std::vector<double> shares_, nearness_;
    std::vector<Variable> projection_;

    double share(Literal l) const { return l > 0 ? shares_[variable(l)] : 1 - shares_[variable(l)]; }
    template <class LogWeight>
    double compare_sides(Variable, LogWeight);
    double projected_models(size_t next);
};

}  // namespace search
