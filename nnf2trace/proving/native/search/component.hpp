// A component (V, F): variables, and clauses that are each restricted to V.
#pragma once

#include <memory>
#include <numeric>

#include "search/basics.hpp"

namespace search {

// Clauses numbered from 1: the formula's, or those of a kernel's core.
class ClauseTable {
public:
    // Normalizes `clause`. A tautology keeps its number, but is marked.
    uint32_t add(Literals &clause) {
        tautology_.push_back(!normalize(clause));
        literals_.insert(literals_.end(), clause.begin(), clause.end());
        ends_.push_back(literals_.size());
        return size();
    }

    uint32_t size() const { return uint32_t(ends_.size() - 1); }
    bool tautology(uint32_t id) const { return tautology_[id - 1]; }
    Span<const Literal> operator[](uint32_t id) const {
        return {literals_.data() + ends_[id - 1], literals_.data() + ends_[id]};
    }

    // After the last `add`: lists the clauses of each variable, for `holding`.
    void index(Variable variables) {
        starts_.assign(size_t(variables) + 3, 0);
        for (Literal l : literals_) starts_[variable(l) + 2]++;
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        holders_.resize(literals_.size());
        for (uint32_t id = 1; id <= size(); id++)
            for (Literal l : (*this)[id]) holders_[starts_[variable(l) + 1]++] = id;
    }
    bool is_indexed() const { return !starts_.empty(); }
    Span<const uint32_t> holding(Variable v) const {
        return {holders_.data() + starts_[v], holders_.data() + starts_[v + 1]};
    }

private:
    std::vector<size_t> starts_;
    std::vector<uint32_t> holders_;
    Literals literals_;
    std::vector<size_t> ends_{0};
    std::vector<bool> tautology_;
};

// 128 bits that stand for a component in caches: a sum over its variables and clauses.
struct Key {
    uint64_t low = 0, high = 0;
    void operator+=(Key other) { *this = {low + other.low, high + other.high}; }
    void operator-=(Key other) { *this = {low - other.low, high - other.high}; }
    bool operator==(Key other) const { return low == other.low && high == other.high; }
};

inline Key spread(uint64_t seed) {
    const auto mix = [](uint64_t x, uint64_t odd) {
        x = (x ^ x >> 31) * odd;
        x = (x ^ x >> 29) * odd;
        return x ^ x >> 32;
    };
    return {mix(seed, 0x9e3779b97f4a7c15), mix(seed, 0xd1b54a32d192ed03)};
}

struct Component {
    std::shared_ptr<const ClauseTable> table;
    IndexSet variables, clauses;
    Key key;
    std::vector<Variable> seeds;  // a variable of each connected piece; empty if there is only one piece
    uint64_t content = 0;         // of its one clause, if `Space::shorten` has made it
    bool connected = false;       // it is known to be one piece
    bool counted = false;         // its split has counted the occurrences of its variables

    std::vector<Variable> all_seeds() const { return seeds.empty() ? std::vector{variables.first()} : seeds; }
};

}  // namespace search
