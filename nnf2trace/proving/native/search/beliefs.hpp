// Loopy belief propagation under the solver's path. Its marginals are guesses.
#pragma once

#include "search/brancher.hpp"
#include "search/factors.hpp"

namespace search {

class Beliefs {
public:
    // `shares` are by variable: the share of its weight that its positive literal has. The solver is at the root.
    Beliefs(Brancher &, const std::vector<double> &shares);

    double marginal(Variable);

private:
    struct Edge {
        Literal literal;
        double message;  // from the factor: by how much it multiplies the literal's odds
    };
    struct Open {
        uint32_t edges, cubes;
    };

    Space &space_;
    Solver &solver_;
    const FactorGraph graph_;
    std::vector<double> priors_, odds_;  // by variable
    std::vector<uint8_t> is_reached_, is_seen_;

    // What is left around the variable at hand, the nearest first.
    std::vector<Variable> reached_;
    std::vector<uint32_t> seen_;
    std::vector<Open> open_;
    std::vector<Edge> edges_;
    std::vector<Cube> cubes_;
    std::vector<double> incoming_, sums_;

    void gather(Variable);
    void open(const Constraint &);
    void reach(Variable);
    void sweep();
    void weigh_clause(size_t size);
    void weigh_cubes(size_t size, Span<const Cube>);
};

}  // namespace search
