// Whether two lists of clauses are the same set. A hash only says where to look: clauses are compared in full.
#pragma once

#include "check/referee.hpp"

namespace check {

// Each clause is in order of its variables.
inline bool same_set(const Lists &these, const Lists &those, Referee &referee) {
    struct Slot {
        uint32_t clause = 0;  // one of these, counted from 1
        bool is_matched = false;
    };
    size_t size = 4;
    while (size < 3 * these.size()) size *= 2;
    std::vector<Slot> slots(size);
    const auto find = [&](Numbers clause) -> Slot & {
        uint64_t hash = 0;
        for (int32_t l : clause) hash = (hash + uint32_t(l)) * 0x9e3779b97f4a7c15;
        for (size_t at = hash >> 32;; at++) {
            referee.spend(clause.size() + 1);
            Slot &slot = slots[at & (size - 1)];
            if (!slot.clause) return slot;
            const Numbers held = these[slot.clause - 1];
            if (std::equal(held.begin(), held.end(), clause.begin(), clause.end(), std::equal_to<>())) return slot;
        }
    };
    size_t unmatched = 0;
    for (size_t i = 0; i < these.size(); i++) unmatched += !std::exchange(find(these[i]).clause, uint32_t(i + 1));
    for (size_t i = 0; i < those.size(); i++) {
        Slot &slot = find(those[i]);
        if (!slot.clause) return false;
        unmatched -= !std::exchange(slot.is_matched, true);
    }
    return unmatched == 0;
}

}  // namespace check
