// VSIDS: variables in order of their part in recent conflicts.
#pragma once

#include "search/basics.hpp"

namespace search {

class Activity {
public:
    explicit Activity(Variable variables) : score_(variables + 1), position_(variables + 1, outside) {}

    void bump(Variable v) {
        if ((score_[v] += step_) > 1e100) {
            for (double &score : score_) score *= 1e-100;
            step_ *= 1e-100;
        }
        if (position_[v] != outside) rise(position_[v]);
    }
    void decay() { step_ /= 0.95; }

    bool empty() const { return heap_.empty(); }

    void clear() {
        for (Variable v : heap_) position_[v] = outside;
        heap_.clear();
    }

    void insert(Variable v) {
        if (position_[v] != outside) return;
        heap_.push_back(v);
        rise(uint32_t(heap_.size() - 1));
    }

    Variable pop() {
        const Variable top = heap_[0];
        const Variable v = heap_.back();
        heap_.pop_back();
        position_[top] = outside;
        if (heap_.empty()) return top;
        uint32_t at = 0;
        for (uint32_t child; (child = 2 * at + 1) < heap_.size(); at = child) {
            child += child + 1 < heap_.size() && score_[heap_[child + 1]] > score_[heap_[child]];
            if (score_[heap_[child]] <= score_[v]) break;
            place(heap_[child], at);
        }
        place(v, at);
        return top;
    }

private:
    static constexpr uint32_t outside = UINT32_MAX;
    std::vector<double> score_;
    std::vector<uint32_t> position_;
    std::vector<Variable> heap_;
    double step_ = 1;

    void place(Variable v, uint32_t at) {
        heap_[at] = v;
        position_[v] = at;
    }

    void rise(uint32_t at) {
        const Variable v = heap_[at];
        for (; at && score_[heap_[(at - 1) / 2]] < score_[v]; at = (at - 1) / 2) place(heap_[(at - 1) / 2], at);
        place(v, at);
    }
};

}  // namespace search
