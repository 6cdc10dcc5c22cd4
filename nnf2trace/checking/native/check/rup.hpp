// Reverse unit propagation with two watched literals.
#pragma once

#include "check/basics.hpp"

namespace check {

class Rup {
public:
    explicit Rup(int32_t variables) : local_(size_t(variables) + 1), watches_(2) {}

    void clear() {
        for (int32_t v : variables_) local_[size_t(v)] = 0;
        for (size_t code = 0; code < value_.size(); code++) watches_[code].clear();
        variables_.clear();
        clauses_.clear();
        trail_.clear();
        value_.assign(2, 0);
        head_ = 0;
        refuted_ = false;
    }

    bool refuted() const { return refuted_; }
    // The literals that propagation has drawn from the clauses so far.
    size_t fixed() const { return trail_.size(); }
    int32_t fixed(size_t i) const { return variables_[trail_[i] / 2 - 1] * (trail_[i] % 2 ? -1 : 1); }

    // Adds the literals of a set for which `keep` holds, as a clause, and propagates.
    template <class Keep>
    void add(Numbers clause, Keep keep) {
        if (refuted_) return;
        const size_t start = clauses_.size();
        for (int32_t l : clause) {
            if (!keep(l)) continue;
            const uint32_t c = code(l);
            if (value_[c] > 0) return clauses_.resize(start);
            if (value_[c] == 0) clauses_.push_back(c);
        }
        if (clauses_.size() - start < 2) {
            refuted_ = clauses_.size() == start || conflicts(clauses_[start]);
            return clauses_.resize(start);
        }
        if (start >= UINT32_MAX) throw std::bad_alloc();
        watches_[clauses_[start]].push_back({clauses_[start + 1], uint32_t(start)});
        watches_[clauses_[start + 1]].push_back({clauses_[start], uint32_t(start)});
        clauses_.push_back(0);
    }
    void add(Numbers clause) {
        add(clause, [](int32_t) { return true; });
    }

    bool implies(Numbers clause) {
        const size_t before = trail_.size();
        bool conflict = refuted_;
        for (int32_t l : clause) conflict = conflict || !assume(code(l) ^ 1);
        conflict = conflict || propagate();
        for (; trail_.size() > before; trail_.pop_back()) value_[trail_.back()] = value_[trail_.back() ^ 1] = 0;
        head_ = before;
        return conflict;
    }

private:
    struct Watch {
        uint32_t blocker, clause;
    };
    // Variables are renumbered as they come, so that a small component touches little memory.
    std::vector<uint32_t> local_;
    List variables_;
    std::vector<int8_t> value_;
    std::vector<std::vector<Watch>> watches_;
    std::vector<uint32_t> clauses_, trail_;  // each clause ends in 0, which is no literal's code
    size_t head_ = 0;
    bool refuted_ = false;

    uint32_t code(int32_t l) {
        uint32_t &local = local_[size_t(std::abs(l))];
        if (!local) {
            local = uint32_t(value_.size());
            variables_.push_back(std::abs(l));
            value_.resize(value_.size() + 2);
            if (watches_.size() < value_.size()) watches_.resize(value_.size());
        }
        return local + (l < 0);
    }

    bool assume(uint32_t c) {
        if (!value_[c]) {
            value_[c] = 1;
            value_[c ^ 1] = -1;
            trail_.push_back(c);
        }
        return value_[c] > 0;
    }

    bool conflicts(uint32_t unit) { return !assume(unit) || propagate(); }

    // True on a conflict.
    bool propagate() {
        while (head_ < trail_.size()) {
            const uint32_t lost = trail_[head_++] ^ 1;
            std::vector<Watch> &list = watches_[lost];
            for (size_t i = 0; i < list.size(); i++) {
                if (value_[list[i].blocker] > 0) continue;
                uint32_t *clause = &clauses_[list[i].clause];
                if (clause[0] == lost) std::swap(clause[0], clause[1]);
                list[i].blocker = clause[0];
                if (value_[clause[0]] > 0) continue;
                uint32_t *next = clause + 2;
                while (value_[*next] < 0) next++;
                if (*next) {
                    std::swap(clause[1], *next);
                    watches_[clause[1]].push_back(list[i]);
                    list[i--] = list.back();
                    list.pop_back();
                } else if (!assume(clause[0])) {
                    return true;
                }
            }
        }
        return false;
    }
};

}  // namespace check
