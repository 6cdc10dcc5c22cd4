// Runs the gates of a mice+ trace on Python's numbers, so the ring is the caller's choice. It needs the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <unordered_map>

#include "check/gates.hpp"

namespace check {

namespace nb = nanobind;

class Evaluation {
public:
    // Of the lower bound. `weights` has both literals of a variable, or neither if they weigh 1.
    Evaluation(const nb::dict &weights, nb::object one) : one_(std::move(one)), zero_(one_ * nb::int_(0)) {
        for (const auto [key, weight] : weights) {
            const int32_t l = nb::cast<int32_t>(key);
            if (!weight.equal(one_)) weights_[l] = one_ * weight;
            if (l > 0) totals_[l] = one_ * (weight + weights[nb::int_(-l)]);
        }
    }

    // Both bounds are the same until the first unknown part.
    Evaluation upper() const {
        Evaluation twin = *this;
        twin.is_upper_ = true;
        return twin;
    }

    // From now on it works in another type of the same numbers.
    void convert(const nb::object &one) {
        for (Table *table : {&weights_, &totals_})
            for (auto &[_, weight] : *table) weight = one * weight;
        one_ = one;
    }

    nb::object value() const { return stack_.at(0); }

    void run(const List &program, const nb::callable &tick) {
        size_t gates = 0;
        for (const int32_t *at = program.data(); at != program.data() + program.size();) {
            if (++gates % 256 == 0) tick();
            apply(Gate::read(at));
        }
    }

private:
    using Table = std::unordered_map<int32_t, nb::object>;

    nb::object one_, zero_;
    Table weights_, totals_;  // by literal, without those of 1; and by variable
    bool is_upper_ = false;
    std::vector<nb::object> stack_, slots_;

    void apply(const Gate &gate) {
        const size_t operand = size_t(gate.operand);
        const size_t top = stack_.size();
        switch (gate.kind) {
            case Kind::empty:
                return stack_.push_back(zero_);
            case Kind::branch:
                for (int32_t l : gate.literals) push(weights_, l);
                push_free(gate);
                if (stack_.size() > top) multiply(top);  // the small factors first
                return multiply(top - operand);
            case Kind::decision:
                stack_[top - 2] = stack_[top - 2] + stack_[top - 1];
                return stack_.pop_back();
            case Kind::kernel:
                for (size_t i = 1; i < gate.literals.size(); i += 2) push(weights_, gate.literals.first[i]);
                return multiply(top - 1);
            case Kind::unknown:
            case Kind::witnessed:
                if (is_upper_)
                    push_free(gate);
                else if (gate.kind == Kind::unknown)
                    stack_.push_back(zero_);
                else
                    for (int32_t l : gate.literals) push(weights_, l);
                return multiply(top);
            case Kind::keep:
                if (operand >= slots_.size()) slots_.resize(operand + 1);
                slots_[operand] = stack_.back();
                return;
            case Kind::reuse:
                return stack_.push_back(slots_[operand]);
            case Kind::forget:
                return slots_[operand].reset();
        }
    }

    void push(const Table &table, int32_t key) {
        if (const auto found = table.find(key); found != table.end()) stack_.push_back(found->second);
    }

    void push_free(const Gate &gate) {
        const size_t top = stack_.size();
        for (int32_t v : gate.listed) push(totals_, v);
        if (const size_t unweighted = size_t(gate.free) - (stack_.size() - top)) {
            const nb::object power = nb::int_(1) << nb::int_(unweighted);
            stack_.push_back(PyLong_Check(one_.ptr()) ? power : one_ * power);
        }
    }

    void multiply(size_t from) { multiply_from(stack_, from, one_, std::multiplies<>()); }
};

}  // namespace check
