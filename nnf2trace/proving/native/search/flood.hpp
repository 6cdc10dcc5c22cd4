// Breadth-first search over a formula's variables and clauses, a word of either at a time.
#pragma once

#include "search/component.hpp"

namespace search {

class Flood {
public:
    // The neighbours of a variable or a clause that lie in one word.
    struct Link {
        uint32_t position, bits;
    };
    // The variables, or the clauses.
    class Side {
    public:
        explicit Side(size_t largest)
            : left(largest), taken_(largest), reached_(largest), frontier_(largest / 32 + 2) {}

        Bitmap left;

        Span<const Link> links(uint32_t i) const {
            return {links_.data() + starts_[i], links_.data() + starts_[i + 1]};
        }

    private:
        friend Flood;
        std::vector<Link> links_;  // with an even number for each node, and the last one perhaps empty
        std::vector<uint32_t> starts_{0, 0};
        Bitmap taken_, reached_;
        std::vector<uint32_t> frontier_;  // the words of `reached_` that are not empty
        size_t size_ = 0;

        void link(uint32_t neighbour);
        void end_node();
        void take(const IndexSet &within, IndexSet &out, bool with_all_left);
    };

    Flood(Variable variables, const ClauseTable &);

    Side variables, clauses;
    uint64_t work = 0;

    // Takes the clauses that hold the literal out of those that are left.
    void satisfy(Literal);
    uint32_t occurrences(Variable) const;

    // Each piece that is left must have a seed.
    void sow(Variable v, bool is_seed) { seeds_.word(v / 32) |= uint32_t(is_seed) << v % 32; }
    // Takes out the variables that are seeds and in no clause.
    void take_free(const IndexSet &within, IndexSet &free);
    // The least seed, or 0. Nothing may be sown after this, until it has said 0.
    Variable next_seed(const IndexSet &within);
    // Takes the piece of a seed out of what is left of the component.
    void take_piece(Variable seed, const Component &within, Component &piece);

private:
    std::vector<uint32_t> positive_;  // for each link of a variable, the clauses that hold it unnegated
    Bitmap seeds_;
    size_t first_sown_ = 0;  // no word of the set before this has a seed

    bool is_in_a_clause(Variable) const;
    void spread(Side &from, Side &to);
};

}  // namespace search
