// Unit propagation with two watched literals, over a list of clauses that may grow and lose clauses meanwhile.
#pragma once

#include "preprocess/clauses.hpp"

namespace preprocess {

// A clause, and the clauses that become unit in turn under its negation, of which the last is false.
struct Derivation {
    Literals literals;
    Ids hints;
};

class Propagator {
public:
    Propagator(Variable n, std::vector<Clause> &clauses, uint64_t &work)
        : clauses_(clauses), work_(work), watches_(n), value_(n), reasons_(n + 1), seen_(n + 1) {}

    Literals trail;
    Id ignored = no_clause;

    int8_t value(Literal l) const { return value_[l]; }
    Id reason(Literal l) const { return reasons_[variable(l)]; }

    // Takes back all assignments, and watches the clauses that are new.
    void restart();
    // Stops watching, so that the list can be emptied.
    void clear();
    void undo(size_t trail_size);
    // Makes an unassigned literal true, and propagates. Gives a clause that became false, if any.
    Id assume(Literal, Id reason = no_clause);
    // Resolves a clause that is false, but for `implied`, with reasons until only assumptions are left.
    Derivation explain(Id, Literal implied = 0);

private:
    struct Watch {
        Literal blocker;
        Id id : 31, binary : 1;
    };

    std::vector<Clause> &clauses_;
    uint64_t &work_;
    ByLiteral<std::vector<Watch>> watches_;
    ByLiteral<int8_t> value_;
    Ids reasons_;
    std::vector<uint8_t> seen_;
    Id watched_ = 0;

    void assign(Literal, Id reason);
    Id visit_watches(Literal falsified);
};

inline Numbers numbers(const Clauses &clauses, Ids ids) {
    for (Id &id : ids) id = clauses.all[id].number;
    return ids;
}

}  // namespace preprocess
