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
        if (!zero_[l]) zero_[l] = 1, zero_[-l] = -1, trail.push_back(l);
    }
    void undo(size_t size) {
        for (; trail.size() > size; trail.pop_back()) zero_[trail.back()] = zero_[-trail.back()] = 0;
    }

    // How many literals of a set are not false, and the first of them that is not true either.
    std::pair<size_t, int32_t> reduce(Numbers clause) const {
        size_t left = 0;
        int32_t open = 0;
        for (int32_t l : clause) {
            left += zero_[l] >= 0;
            if (!zero_[l] && !open) open = l;
        }
        return {left, open};
    }

    // From the empty assignment. Nothing if the hints lead from the set's negation to a conflict;
    // else the hint that is not unit, or 0 if they end without one.
    template <class Lookup>
    std::optional<int32_t> failing_hint(Numbers clause, Numbers hints, Lookup lookup) {
        if (contradiction(clause)) return std::nullopt;
        for (int32_t l : clause) set(-l);
        std::optional<int32_t> failed = 0;
        for (int32_t hint : hints) {
            const auto [left, literal] = reduce(lookup(hint));
            if (left != 1) {
                failed = left ? std::optional(hint) : std::nullopt;
                break;
            }
            if (literal) set(literal);
        }
        undo(0);
        return failed;
    }

private:
    std::vector<int8_t> values_;
    int8_t *zero_ = nullptr;
};

}  // namespace check
