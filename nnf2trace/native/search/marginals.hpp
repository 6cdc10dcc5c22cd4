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
    // Loopy belief propagation.
    double believed(const Component &, Variable);

private:
    struct Edge {
        Variable v;
        bool positive;
        double *message;  // from the clause: a factor of the variable's odds
        double falsity, before;
    };

    Space &space_;
    Solver &solver_;
    std::vector<double> shares_, nearness_, odds_, messages_;
    std::vector<Variable> projection_;
    std::shared_ptr<const ClauseTable> table_;  // that the messages are about
    std::vector<Edge> edges_;
    std::vector<size_t> clause_ends_;

    double share(Literal l) const { return l > 0 ? shares_[variable(l)] : 1 - shares_[variable(l)]; }
    template <class LogWeight>
    double compare_sides(Variable, LogWeight);
    double projected_models(size_t next);
    void sweep();
};

}  // namespace search
