// The numbered clauses of a CRAT, CPOG or SCPOG proof, and the test of its hints.
#pragma once

#include <unordered_map>

#include "check/assignment.hpp"
#include "check/referee.hpp"

namespace check {

class ClauseStore {
public:
    ClauseStore(int32_t inputs, std::function<void()> tick)
        : inputs_(inputs), last_(inputs), room_(inputs), assignment_(inputs) {
        referee_.pause = std::move(tick);
    }

    void add(int32_t number, List clause) { clauses_[number] = renamed(std::move(clause)); }
    void remove(int32_t number) { clauses_.erase(number); }

    // Nothing if the clause follows. Else the hint that is absent or not unit, or 0 if there is no conflict.
    std::optional<int32_t> failing_hint(List clause, const List &hints) {
        for (int32_t number : hints) {
            referee_.spend(1);
            if (!clauses_.count(number)) return number;
        }
        clause = renamed(std::move(clause));
        return assignment_.failing_hint(view(clause), view(hints), [&](int32_t number) {
            const List &hint = clauses_.at(number);
            referee_.spend(hint.size());
            return view(hint);
        });
    }

private:
    const int32_t inputs_;
    int32_t last_, room_;
    Referee referee_;
    Assignment assignment_;
    std::unordered_map<int32_t, int32_t> names_;  // operations may have any numbers, so they get the next free ones
    std::unordered_map<int32_t, List> clauses_;

    List renamed(List clause) {
        for (int32_t &l : clause) {
            if (l == 0 || l == INT32_MIN) throw std::invalid_argument("that is no literal");
            if (std::abs(l) <= inputs_) continue;
            const auto [name, is_new] = names_.try_emplace(std::abs(l), last_ + 1);
            last_ += is_new;
            l = l < 0 ? -name->second : name->second;
        }
        if (last_ > room_) assignment_.widen(room_ = last_ + std::min(last_, INT32_MAX - last_));
        make_set(clause);
        return clause;
    }
};

}  // namespace check
