// Variable elimination by resolution, as in Een and Biere's SatELite.
#pragma once

#include <map>

#include "preprocess/gates.hpp"

namespace preprocess {

// See proving/preprocessing/elimination.py.
struct Limits {
    int64_t more_clauses, more_literals;
    size_t length, pairs, gate_conflicts;
};

class Eliminator {
public:
    Eliminator(Clauses &clauses, Limits limits)
        : clauses_(clauses), limits_(limits), gates_(clauses), marks_(clauses.variables) {}

    // Eliminates the variables that are hidden or have a gate, and are within the limits, but none of `kept`.
    // It begins with those that were touched since then.
    void run(const std::vector<Variable> &kept, uint64_t since);
    // Whether the variable is within the limits.
    bool cheap(Literal x);
    // Eliminates a hidden variable whatever it costs.
    void force(Literal x);

private:
    using Parents = std::pair<Id, Id>;  // the clause with x, and the one with -x
    struct Resolvent {
        Clause clause;
        Parents parents;
        Id subsumer = no_clause;  // an earlier resolvent
    };

    Clauses &clauses_;
    Limits limits_;
    Gates gates_;
    ByLiteral<uint8_t> marks_;
    std::vector<Resolvent> resolvents_;

    bool within_reach(Literal x) const { return clauses_.count(x) * clauses_.count(-x) <= limits_.pairs; }
    bool in_gate(Id) const;
    void mark(const Literals &, bool);
    bool resolve(Literal x, size_t most, size_t length);
    bool redundant(size_t resolvent);
    bool affordable(Literal x);
    void replace(Literal x);
};

}  // namespace preprocess
