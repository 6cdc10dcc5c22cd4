// The models that a checked trace shows, as a circuit of binary gates on the shown variables.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "scan/scanner.hpp"

namespace query {

using Literal = int32_t;
using Literals = std::vector<Literal>;
using Gate = int32_t;  // a place in the circuit; operands come first
using Tick = std::function<void()>;

constexpr size_t gates_per_tick = 256;

// As in checking/queries/models.py.
enum class Kind : uint8_t { term, sum, product, kernel };

class Circuit {
public:
    struct Node {
        Kind kind;
        int32_t first, second;  // operands; a kernel has only its core, and a term its number of free variables
    };
    using Span = scan::Numbers;

    static constexpr Gate no = 0, yes = 1;  // false and true; only the root can be `no`

    std::vector<Node> nodes{{Kind::term, 0, 0}, {Kind::term, 0, 0}};
    Gate root = no;

    // Those of a term, or a kernel's pairs of a representative and the literal that equals it.
    Span literals(Gate gate) const { return {literals_.data() + starts_[gate], literals_.data() + starts_[gate + 1]}; }

    Gate term(const Literals &literals, int32_t free) {
        return literals.empty() && !free ? yes : add({Kind::term, free, 0}, literals);
    }
    Gate sum(Gate a, Gate b) { return a == no ? b : b == no ? a : add({Kind::sum, a, b}); }
    Gate product(Gate a, Gate b) {
        return a == no || b == no ? no : a == yes ? b : b == yes ? a : add({Kind::product, a, b});
    }
    Gate kernel(Gate core, const Literals &pairs) {
        return core == no || pairs.empty() ? core : add({Kind::kernel, core, 0}, pairs);
    }

private:
    std::vector<size_t> starts_{0, 0, 0};
    Literals literals_;

    Gate add(Node node, const Literals &literals = {}) {
        if (nodes.size() == INT32_MAX) throw std::bad_alloc();
        nodes.push_back(node);
        literals_.insert(literals_.end(), literals.begin(), literals.end());
        starts_.push_back(literals_.size());
        return Gate(nodes.size() - 1);
    }
};

// The models that hold the literals, of which none may repeat. Each model counts twice for each literal.
Circuit conditioned(const Circuit &, Literals, const Tick &);

}  // namespace query
