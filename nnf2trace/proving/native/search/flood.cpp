#include "search/flood.hpp"

namespace search {

void Flood::Side::link(uint32_t neighbour) {
    if (links_.size() == starts_.back() || links_.back().position != neighbour / 32)
        links_.push_back({neighbour / 32, 0});
    links_.back().bits |= 1u << neighbour % 32;
}

void Flood::Side::end_node() {
    if (links_.size() % 2) links_.push_back({links_.back().position, 0});
    if (links_.size() > INT32_MAX) throw std::bad_alloc();
    starts_.push_back(uint32_t(links_.size()));
}

void Flood::Side::take(const IndexSet &within, IndexSet &out, bool with_all_left) {
    for (; size_; size_--) reached_.word(frontier_[size_ - 1]) = 0;
    if (with_all_left)
        for (IndexSet::Word word : within.words)
            taken_.word(word.position) |= std::exchange(left.word(word.position), 0);
    taken_.copy(within, out);
    taken_.unload(out);
}

Flood::Flood(Variable n, const ClauseTable &table) : variables(n), clauses(table.size()), seeds_(n) {
    for (uint32_t id = 1; id <= table.size(); id++) {
        for (Literal l : table[id]) clauses.link(variable(l));
        clauses.end_node();
    }
    for (Variable v = 1; v <= n; v++) {
        for (uint32_t id : table.holding(v)) variables.link(id);
        variables.end_node();
    }
    positive_.resize(variables.links_.size());
    std::vector<uint32_t> next = variables.starts_;
    for (uint32_t id = 1; id <= table.size(); id++)
        for (Literal l : table[id]) {
            uint32_t &at = next[variable(l)];
            at += variables.links_[at].position != id / 32;
            positive_[at] |= uint32_t(l > 0) << id % 32;
        }
}

void Flood::satisfy(Literal l) {
    const uint32_t flip = l < 0 ? UINT32_MAX : 0;
    for (uint32_t i = variables.starts_[variable(l)], end = variables.starts_[variable(l) + 1]; i < end; i++) {
        const Link link = variables.links_[i];
        clauses.left.word(link.position) &= ~(link.bits & (positive_[i] ^ flip));
    }
}

bool Flood::is_in_a_clause(Variable v) const {
    uint32_t found = 0;
    const auto links = variables.links(v);
    for (const Link *link = links.begin(); link != links.end() && !found; link += 2)
        found =
            (link[0].bits & clauses.left.word(link[0].position)) | (link[1].bits & clauses.left.word(link[1].position));
    return found;
}

uint32_t Flood::occurrences(Variable v) const {
    uint32_t found = 0;
    const auto links = variables.links(v);
    for (const Link *link = links.begin(); link != links.end(); link += 2)
        found += ones(uint64_t(link[0].bits & clauses.left.word(link[0].position)) << 32 |
                      (link[1].bits & clauses.left.word(link[1].position)));
    return found;
}

void Flood::take_free(const IndexSet &within, IndexSet &free) {
    for (auto [position, _] : within.words) {
        uint32_t alone = 0;
        for (uint32_t bits = seeds_.word(position); bits; bits &= bits - 1)
            alone |= is_in_a_clause(position * 32 + uint32_t(__builtin_ctz(bits))) ? 0 : bits & -bits;
        if (!alone) continue;
        free.append({position, alone});
        seeds_.word(position) ^= alone;
        variables.left.word(position) ^= alone;
    }
}

Variable Flood::next_seed(const IndexSet &within) {
    for (; first_sown_ < within.words.size(); first_sown_++)
        if (const uint32_t position = within.words[first_sown_].position; const uint32_t bits = seeds_.word(position))
            return position * 32 + uint32_t(__builtin_ctz(bits));
    return first_sown_ = 0;
}

// The hot loop. It has no branch on a link, since none could be predicted.
inline void Flood::spread(Side &from, Side &to) {
    uint32_t *const reached = &to.reached_.word(0);
    uint32_t *out = to.frontier_.data();
    const Link *const links = from.links_.data();
    const uint32_t *const starts = from.starts_.data();
    uint64_t followed = 0;
    const auto reach = [&](Link link) {
        const uint32_t before = reached[link.position];
        reached[link.position] = before | link.bits;
        *out = link.position;
        out += before == 0;
    };
    for (size_t i = 0; i < from.size_; i++) {
        const uint32_t position = from.frontier_[i];
        const uint32_t found = std::exchange(from.reached_.word(position), 0) & from.left.word(position);
        from.left.word(position) ^= found;
        from.taken_.word(position) |= found;
        for (uint32_t bits = found; bits; bits &= bits - 1) {
            const uint32_t node = position * 32 + uint32_t(__builtin_ctz(bits));
            const Link *link = links + starts[node], *const end = links + starts[node + 1];
            for (; link != end; link += 2, followed++) {
                reach(link[0]);
                reach(link[1]);
            }
        }
    }
    from.size_ = 0;
    to.size_ = size_t(out - to.frontier_.data());
    work += followed / 2;
}

// Once it has reached every seed, all that is left is of this piece, and need not be looked at.
void Flood::take_piece(Variable seed, const Component &within, Component &piece) {
    variables.frontier_[variables.size_++] = seed / 32;
    variables.reached_.word(seed / 32) = 1u << seed % 32;
    bool is_last = false;
    while (variables.size_) {
        for (size_t i = 0; i < variables.size_; i++)
            seeds_.word(variables.frontier_[i]) &= ~variables.reached_.word(variables.frontier_[i]);
        if ((is_last = !next_seed(within.variables))) break;
        spread(variables, clauses);
        spread(clauses, variables);
    }
    variables.take(within.variables, piece.variables, is_last);
    clauses.take(within.clauses, piece.clauses, is_last);
    work += (within.variables.words.size() + within.clauses.words.size()) / 4;
}

}  // namespace search
