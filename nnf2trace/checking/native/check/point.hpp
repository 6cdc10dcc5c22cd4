// Circuits as polynomials, and their values at one point. docs/how-it-works/polynomials.md says what equal values show.
#pragma once

#include <cstring>
#include <functional>
#include <stdexcept>

#include "check/gates.hpp"

namespace check {

// A number modulo the prime 2^127 - 1.
class Residue {
public:
    using Wide = unsigned __int128;

    explicit Residue(Wide n = 0) : n_((n & prime) + (n >> 127)) {
        if (n_ >= prime) n_ -= prime;
    }

    std::pair<uint64_t, uint64_t> halves() const { return {uint64_t(n_ >> 64), uint64_t(n_)}; }
    Residue one_minus() const { return Residue(prime + 1 - n_); }
    Residue operator+(Residue other) const { return Residue(n_ + other.n_); }

    // The product is high * 2^128 + low, and 2^128 leaves 2.
    Residue operator*(Residue other) const {
        const auto [a1, a0] = halves();
        const auto [b1, b0] = other.halves();
        const Wide middle = Wide(a0) * b1 + Wide(a1) * b0;
        const Wide low = Wide(a0) * b0 + (middle << 64);
        const Wide high = Wide(a1) * b1 + (middle >> 64) + (low < middle << 64);
        return Residue((low & prime) + (low >> 127) + 2 * high);
    }

private:
    static constexpr Wide prime = (Wide(1) << 127) - 1;
    Wide n_;
};

// A value r for each shown variable. Its negation is 1 - r, so a free variable is 1. Hidden ones are left out.
class Point {
public:
    // `bytes` has 16 for each variable.
    Point(std::string_view bytes, const List &hidden) : values_(1), is_hidden_(bytes.size() / 16 + 1) {
        for (Residue::Wide n; bytes.size() >= sizeof n; bytes.remove_prefix(sizeof n)) {
            std::memcpy(&n, bytes.data(), sizeof n);
            values_.emplace_back(n);
        }
        for (int32_t v : hidden) is_hidden_.at(size_t(v)) = true;
    }

    Residue conjunction(Numbers literals) const {
        Residue product(1);
        for (int32_t l : literals)
            if (is_shown(l)) product = product * of(l);
        return product;
    }

    // Of x <-> l, for the pairs x l of a kernel.
    Residue equivalences(Numbers pairs) const {
        Residue product(1);
        for (size_t i = 1; i < pairs.size(); i += 2)
            if (const int32_t x = pairs.first[i - 1], l = pairs.first[i]; is_shown(l))
                product = product * (of(x) * of(l) + of(-x) * of(-l));
        return product;
    }

private:
    std::vector<Residue> values_;
    std::vector<bool> is_hidden_;

    bool is_shown(int32_t l) const { return !is_hidden_.at(size_t(std::abs(l))); }
    Residue of(int32_t l) const { return l > 0 ? values_.at(size_t(l)) : values_.at(size_t(-l)).one_minus(); }
};

// Of the circuit of a mice+ trace with no unknown part. It must run all programs of the root branch, in order.
class ProofValue {
public:
    explicit ProofValue(const Point &point) : point_(point) {}

    Residue value() const { return stack_.at(0); }

    void run(const List &program) {
        for (const int32_t *at = program.data(); at != program.data() + program.size();) apply(Gate::read(at));
    }

private:
    const Point &point_;
    std::vector<Residue> stack_, slots_;

    void apply(const Gate &gate) {
        const size_t operand = size_t(gate.operand);
        switch (gate.kind) {
            case Kind::empty:
                return stack_.push_back(Residue(0));
            case Kind::branch:
                stack_.push_back(point_.conjunction(gate.literals));
                return multiply_from(stack_, stack_.size() - 1 - operand, Residue(1), std::multiplies<>());
            case Kind::decision:
                stack_.end()[-2] = stack_.end()[-2] + stack_.back();
                return stack_.pop_back();
            case Kind::kernel:
                stack_.back() = stack_.back() * point_.equivalences(gate.literals);
                return;
            case Kind::keep:
                if (operand >= slots_.size()) slots_.resize(operand + 1);
                slots_[operand] = stack_.back();
                return;
            case Kind::reuse:
                return stack_.push_back(slots_[operand]);
            case Kind::forget:
                return;
            case Kind::unknown:
            case Kind::witnessed:
                throw std::invalid_argument("an unknown part has no value");
        }
    }
};

// The columns of core/dags/flat.py's FlatDag.
struct FlatDag {
    enum : uint8_t { decision, decomposed, kernelized };
    const uint8_t *kinds;
    size_t size;
    const int32_t *arc_starts, *children, *literal_starts, *literals, *own_starts, *own;
};

// Of a complete DAG.
inline Residue dag_value(const FlatDag &dag, const Point &point, const std::function<void()> &tick) {
    std::vector<Residue> values(dag.size);
    for (size_t node = 0; node < dag.size; node++) {
        if (node % 4096 == 0) tick();
        const uint8_t kind = dag.kinds[node];
        if (kind > FlatDag::kernelized) throw std::invalid_argument("an unknown leaf has no value");
        const Numbers own{dag.own + dag.own_starts[node], dag.own + dag.own_starts[node + 1]};
        Residue value = kind == FlatDag::decision     ? Residue(0)
                        : kind == FlatDag::decomposed ? point.conjunction(own)
                                                      : point.equivalences(own);
        for (int32_t arc = dag.arc_starts[node]; arc < dag.arc_starts[node + 1]; arc++) {
            const Numbers along{dag.literals + dag.literal_starts[arc], dag.literals + dag.literal_starts[arc + 1]};
            const Residue arm = point.conjunction(along) * values[size_t(dag.children[arc])];
            value = kind == FlatDag::decision ? value + arm : value * arm;
        }
        values[node] = value;
    }
    return values.at(dag.size - 1);
}

}  // namespace check
