// A partial assignment that is undone in reverse, and unit propagation along hints.
#pragma once

#include <optional>

#include "check/basics.hpp"

namespace check {

class Assignment {
public:
    List trail;

    explicit Assignment(int32_t variables) { widen(variables); }

    // Only while nothing is assigned.
    void widen(int32_t variables) {
        values_.assign(2 * size_t(variables) + 1, 0);
        zero_ = values_.data() + variables;
    }
    int8_t operator[](int32_t l) const { return zero_[l]; }

    void set(int32_t l) {
        if (zero_[l]) return;
        zero_[l] = 1;
        zero_[-l] = -1;
        trail.push_back(l);
    }
    void undo(size_t size) {
        int8_t *const value = zero_;
        for (int32_t l : Numbers{trail.data() + size, trail.data() + trail.size()}) value[l] = value[-l] = 0;
        trail.resize(size);
    }

    // How many literals of a set are not false, and one of them that is not true either, or 0.
    std::pair<size_t, int32_t> reduce(Numbers clause) const {
        size_t left = 0;
        int32_t open = 0;
        for (int32_t l : clause) {
            left += zero_[l] >= 0;
            open = zero_[l] ? open : l;
        }
        return {left, open};
    }

    // The next three start from the empty assignment, and end with it.

    bool distinct(Numbers literals) {
        falsify(literals);
        const bool each_is_new = trail.size() == literals.size();
        undo(0);
        return each_is_new;
    }

    bool is_tautology(Numbers clause) {
        const bool falsified = falsify(clause);
        undo(0);
        return !falsified;
    }

    // Nothing if the hints lead from the clause's negation to a conflict; else the hint that is not unit,
    // or 0 if they end without one. Each hint is looked up, needed or not.
    template <class Lookup>
    std::optional<int32_t> failing_hint(Numbers clause, Numbers hints, Lookup lookup) {
        std::optional<int32_t> failed;
        if (falsify(clause)) failed = 0;
        for (int32_t hint : hints) {
            const Numbers literals = lookup(hint);
            if (failed != 0) continue;
            const auto [left, literal] = reduce(literals);
            if (left != 1)
                failed = left ? std::optional(hint) : std::nullopt;
            else if (literal)
                set(literal);
        }
        undo(0);
        return failed;
    }

private:
    std::vector<int8_t> values_;
    int8_t *zero_ = nullptr;

    // False for a tautology.
    bool falsify(Numbers clause) {
        bool possible = true;
        for (int32_t l : clause) {
            possible &= zero_[l] <= 0;
            set(-l);
        }
        return possible;
    }
};

}  // namespace check
