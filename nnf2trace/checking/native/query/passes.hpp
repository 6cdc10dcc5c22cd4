// The two passes over a circuit, on Python's numbers, so the ring is the caller's choice.
#pragma once

#include <nanobind/nanobind.h>

#include <queue>
#include <unordered_map>

#include "query/circuit.hpp"

namespace query {

namespace nb = nanobind;

// For each gate the weight of its models, or with `heaviest` of the heaviest. A literal with no weight has 1.
inline nb::list values(const Circuit &circuit, const nb::dict &given, nb::handle one, bool heaviest, const Tick &tick) {
    std::unordered_map<Literal, nb::object> weights;
    for (const auto [literal, weight] : given)
        if (!weight.equal(one)) weights[nb::cast<Literal>(literal)] = one * weight;
    nb::list all;
    all.append(one - one);
    for (size_t gate = Circuit::yes; gate < circuit.nodes.size(); gate++) {
        if (gate % gates_per_tick == 0) tick();
        const auto [kind, first, second] = circuit.nodes[gate];
        if (kind == Kind::term) {
            nb::object value = one << nb::int_(heaviest ? 0 : first);
            for (Literal l : weights.empty() ? Circuit::Span{} : circuit.literals(Gate(gate)))
                if (const auto found = weights.find(l); found != weights.end()) value = value * found->second;
            all.append(value);
            continue;
        }
        const nb::object a = all[first];
        const nb::object b = all[second];
        all.append(kind == Kind::kernel ? a : kind == Kind::product ? a * b : !heaviest ? a + b : a < b ? b : a);
    }
    return all;
}

// Backpropagation. A gate's derivative is the weight of all that completes one of its models to one of the root's.
class Backward {
public:
    Backward(const Circuit &circuit, nb::list values, nb::object one)
        : circuit_(circuit), values_(std::move(values)), one_(std::move(one)), derivatives_(circuit.nodes.size()) {}

    // By literal, the weight of the root's models that get it from a term; and the derivative of each kernel.
    nb::tuple run(Gate root, const Tick &tick) {
        std::unordered_map<Literal, nb::object> flows;
        nb::dict by_literal, by_kernel;
        pass(root, one_);
        for (size_t steps = 1; !pending_.empty(); steps++) {
            if (steps % gates_per_tick == 0) tick();
            const Gate gate = pending_.top();
            pending_.pop();
            const nb::object derivative = std::move(derivatives_[gate]);
            switch (const auto [kind, first, second] = circuit_.nodes[gate]; kind) {
                case Kind::term:
                    spread(derivative * value(gate), circuit_.literals(gate), flows);
                    break;
                case Kind::sum:
                    pass(first, derivative);
                    pass(second, derivative);
                    break;
                case Kind::product:
                    pass(first, derivative * value(second));
                    pass(second, derivative * value(first));
                    break;
                case Kind::kernel:
                    pass(first, derivative);
                    by_kernel[nb::int_(gate)] = derivative;
            }
        }
        for (const auto &[literal, flow] : flows) by_literal[nb::int_(literal)] = flow;
        return nb::make_tuple(by_literal, by_kernel);
    }

private:
    const Circuit &circuit_;
    const nb::list values_;
    const nb::object one_;
    std::vector<nb::object> derivatives_;  // of the pending gates
    std::priority_queue<Gate> pending_;

    nb::object value(Gate gate) const { return values_[gate]; }

    static void add(nb::object &total, const nb::object &more) { total = total.is_valid() ? total + more : more; }

    static void spread(const nb::object &flow, Circuit::Span literals, std::unordered_map<Literal, nb::object> &flows) {
        for (Literal l : literals) add(flows[l], flow);
    }

    void pass(Gate gate, const nb::object &derivative) {
        if (!derivatives_.at(gate).is_valid()) pending_.push(gate);
        add(derivatives_[gate], derivative);
    }
};

}  // namespace query
