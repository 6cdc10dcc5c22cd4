// A formula as a factor graph with few short loops. Clauses on the same few variables, as those of a gate or of an
// at-most-one constraint, are one factor, which lists its models.
#pragma once

#include "search/solver.hpp"

namespace search {

// Bit i stands for a factor's literal i. Those in neither mask are false, as most are in a typical constraint.
struct Cube {
    uint64_t set, free;
};

struct Constraint {
    uint32_t first, size;        // of its literals
    uint32_t first_cube, cubes;  // disjoint; none if it is just the clause of its literals
};

class FactorGraph {
public:
    // Of the clauses that are left under the solver's path.
    FactorGraph(Variable, const ClauseTable &, const Solver &);

    std::vector<Constraint> factors;
    Literals literals;
    std::vector<Cube> cubes;
    std::vector<std::vector<uint32_t>> holding;  // the factors of each variable

private:
    struct Masks {
        uint64_t positive, negative;
    };

    ClauseTable clauses_;
    std::vector<bool> covered_;
    std::vector<uint8_t> place_;  // of a variable in the factor at hand, from 1
    std::vector<Masks> inside_;
    int64_t work_left_;

    void add(const Literals &, uint32_t first_cube);
    bool merge(Literals);
    bool list_cubes(uint64_t all, uint64_t set, uint64_t unset, size_t most);
    Literals clique(uint32_t id, ByLiteral<uint32_t> &links, ByLiteral<uint32_t> &new_links);
};

}  // namespace search
