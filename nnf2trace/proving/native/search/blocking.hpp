// Clauses that are blocked on a hidden literal do not change a component's projections, and may be dropped.
//
// This is the dynamic elimination of Lagniez, Marquis and Biere (SAT 2024).
#pragma once

#include "search/space.hpp"

namespace search {

class Blocking {
public:
    explicit Blocking(Space &);

    // The component without the clauses that `literals` leave blocked, until the next call. `pivots` gets what they
    // were blocked on, in order. Only in the whole formula does it look for clauses that were blocked already.
    const Component &reduced(const Component &, const Literals &literals, Literals &pivots);

private:
    struct Occurrence {
        uint32_t clause;
        uint32_t protector;  // the last clause that gave a resolvent on this literal, or 0
    };

    Space &space_;
    const ClauseTable &table_;
    ByLiteral<std::vector<Occurrence>> occurrences_;
    ByLiteral<uint8_t> is_marked_, is_queued_;
    Bitmap open_, left_;  // variables and clauses
    Literals queue_;
    Component reduced_;

    void enqueue(Literal);
    void remove(uint32_t clause);
    bool is_blocked(Occurrence &, Literal pivot);
    bool drop_on(Literal pivot);
};

}  // namespace search
