// A decomposable circuit of conjunctions and disjunctions, as a polynomial: see core/dags/polynomial.py.
#pragma once

#include <functional>

#include "basics/buffer.hpp"
#include "basics/kind.hpp"
#include "basics/literals.hpp"

namespace core {

// The numbers modulo an odd one below 2^63. Its elements are in Montgomery's form, so a product needs no division.
class Field {
public:
    explicit Field(uint64_t modulus) : modulus_(modulus), inverse_(modulus) {
        for (int i = 0; i < 5; i++) inverse_ *= 2 - modulus * inverse_;
    }
    uint64_t element(uint64_t number) const { return uint64_t((Wide(number) << 64) % modulus_); }
    uint64_t number(uint64_t element) const { return product(element, 1); }
    uint64_t sum(uint64_t a, uint64_t b) const { return a + b >= modulus_ ? a + b - modulus_ : a + b; }
    uint64_t difference(uint64_t a, uint64_t b) const { return a < b ? a + modulus_ - b : a - b; }
    uint64_t product(uint64_t a, uint64_t b) const {
        const Wide whole = Wide(a) * b;
        return difference(uint64_t(whole >> 64), uint64_t(Wide(uint64_t(whole) * inverse_) * modulus_ >> 64));
    }

private:
    using Wide = unsigned __int128;
    uint64_t modulus_, inverse_;
};

class Polynomial {
public:
    // `flat` is a FlatDag that NormalForm has validated for these variables.
    Polynomial(nanobind::handle flat, Variable variables, std::function<void()> tick);

    // The root's value, if each of the variables weighs its coordinate, and its negation 1 minus that.
    // Both literals of any other variable weigh 1.
    uint64_t at(const std::vector<Variable> &, const std::vector<uint64_t> &coordinates, uint64_t prime);

    // The rest is about the last point.
    // From the root down, the literals of a model whose weight is not 0. The root's value must not be 0.
    Literals model() const;
    // Those of the disjunctions that are not as in an SDD: of pairs, whose first members' values add up to 1.
    std::vector<uint32_t> unpartitioned(std::vector<uint32_t> disjunctions) const;

private:
    static constexpr uint8_t varies = 3;

    const Buffer<Kind> kinds_;
    const Buffer<int32_t> arc_starts_, children_, literal_starts_, literals_, own_starts_, own_;
    const Variable variables_;
    const std::function<void()> tick_;
    // A node without variables may be shared at will, and so be counted 2^2^k times. It counts as 0, 1 or 2.
    std::vector<uint8_t> constants_;
    Field field_{1};
    uint64_t one_ = 0;
    ByLiteral<uint64_t> weights_;
    std::vector<uint64_t> values_;

    uint8_t constant(uint32_t node) const;
    uint64_t arm(int32_t arc) const;
    bool is_partition(uint32_t node) const;
};

}  // namespace core
