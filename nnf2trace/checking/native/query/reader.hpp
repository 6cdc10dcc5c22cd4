// Runs the checker's stack machine on gates, where the checker runs it on numbers. It gives the lower bound's models.
#pragma once

#include <string>
#include <unordered_map>

#include "check/gates.hpp"
#include "query/circuit.hpp"

namespace query {

class Reader {
public:
    Reader(size_t variables, const Literals &hidden, const Literals &weighted)
        : is_hidden_(variables + 1), choices_(variables + 1) {
        for (Literal x : hidden) is_hidden_.at(x) = true;
        for (Literal x : weighted) choices_.at(x) = circuit_.sum(circuit_.term({-x}, 0), circuit_.term({x}, 0));
    }

    // It must get all programs of one accepted trace, in order.
    void read(const std::vector<int32_t> &program) {
        for (const int32_t *at = program.data(); at != program.data() + program.size();) apply(check::Gate::read(at));
    }

    Circuit finish() {
        circuit_.root = stack_.at(stack_.size() - 1);
        return std::move(circuit_);
    }

private:
    static constexpr size_t longest_term = 256;  // its weights make a running product, which is quadratic
    Circuit circuit_;
    std::vector<uint8_t> is_hidden_;
    std::vector<Gate> choices_;  // by weighted variable, the gate for either value
    std::vector<Gate> stack_, slots_;
    std::unordered_map<std::string, Gate> assignments_;
    std::string key_;
    Literals literals_;

    void apply(const check::Gate &gate) {
        const size_t operand = size_t(gate.operand);
        const size_t top = stack_.size();
        switch (gate.kind) {
            case check::Kind::empty:
            case check::Kind::unknown:
                return stack_.push_back(Circuit::no);
            case check::Kind::witnessed:
                return push_assignment({check::Kind::branch, 0, gate.literals});
            case check::Kind::branch:
                multiply(top - operand);
                push_assignment(gate);
                return multiply(top - operand);
            case check::Kind::decision:
                stack_[top - 2] = circuit_.sum(stack_[top - 2], stack_[top - 1]);
                return stack_.pop_back();
            case check::Kind::kernel:
                literals_.clear();
                for (const Literal *pair = gate.literals.begin(); pair != gate.literals.end(); pair += 2)
                    if (!is_hidden_[std::abs(pair[1])]) literals_.insert(literals_.end(), pair, pair + 2);
                stack_.back() = circuit_.kernel(stack_.back(), literals_);
                return;
            case check::Kind::keep:
                if (operand >= slots_.size()) slots_.resize(operand + 1);
                slots_[operand] = stack_.back();
                return;
            case check::Kind::reuse:
                return stack_.push_back(slots_[operand]);
            case check::Kind::forget:
                return;
        }
    }

    // A branch's literals and free variables. Many branches have the same, and share one gate.
    void push_assignment(const check::Gate &branch) {
        key_.assign(reinterpret_cast<const char *>(&branch.free), sizeof branch.free);
        for (const check::Numbers &numbers : {branch.literals, branch.listed})
            key_.append(reinterpret_cast<const char *>(numbers.begin()), numbers.size() * sizeof(Literal));
        const auto [known, is_new] = assignments_.try_emplace(key_);
        if (!is_new) return stack_.push_back(known->second);
        const size_t top = stack_.size();
        for (Literal x : branch.listed)
            if (choices_[x]) stack_.push_back(choices_[x]);
        const int32_t free = branch.free - int32_t(stack_.size() - top);
        literals_.clear();
        for (Literal l : branch.literals) {
            if (!is_hidden_[std::abs(l)]) literals_.push_back(l);
            if (literals_.size() < longest_term) continue;
            stack_.push_back(circuit_.term(literals_, 0));
            literals_.clear();
        }
        stack_.push_back(circuit_.term(literals_, free));
        multiply(top);
        known->second = stack_.back();
    }

    void multiply(size_t from) {
        check::multiply_from(stack_, from, Circuit::yes, [&](Gate a, Gate b) { return circuit_.product(a, b); });
    }
};

}  // namespace query
