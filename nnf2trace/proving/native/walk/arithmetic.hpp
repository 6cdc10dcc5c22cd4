// What a walk knows of a component, in Python's numbers: so they have any size, and weights any ring.
#pragma once

#include <nanobind/nanobind.h>

#include "basics/product.hpp"
#include "search/component.hpp"

namespace search {

namespace nb = nanobind;

struct Claim {
    nb::object models;  // an int, or an Interval of proving/search/interval.py
    nb::object weight;  // null if the walk has no weights
    uint32_t name = 0;  // of its part, as mice+ numbers them
    uint32_t note = 0;  // the sink's

    explicit operator bool() const { return models.is_valid(); }
    bool has_model() const { return PyObject_IsTrue(models.ptr()) > 0; }
};

class Arithmetic {
public:
    // `weights` is None, or a dict by literal that has both literals of a variable or neither.
    Arithmetic(Variable variables, nb::handle weights)
        : weighted_(!weights.is_none()), weights_(weighted_ * variables) {
        if (!weighted_) return;
        for (auto [literal, weight] : nb::cast<nb::dict>(weights))
            weights_[nb::cast<Literal>(literal)] = nb::borrow(weight);
    }

    Claim zero() const { return {nb::int_(0), weighted_ ? nb::int_(0) : nb::object()}; }

    Claim sum(const Claim &a, const Claim &b) const {
        return {a.models + b.models, weighted_ ? a.weight + b.weight : nb::object()};
    }

    Claim branch(const Literals &literals, const IndexSet &free, const std::vector<Claim> &parts) {
        for (const Claim &part : parts) factors_.push_back(part.models);
        Claim claim{product(free.size()), {}};
        if (!weighted_) return claim;
        for (const Claim &part : parts) factors_.push_back(part.weight);
        add_weights(literals);
        claim.weight = product(add_totals(free));
        return claim;
    }

    // All assignments of a clause's variables but the one that falsifies it.
    Claim clause(const IndexSet &variables, const Literals &falsifying) {
        Claim claim{product(variables.size()) - nb::int_(1), {}};
        if (!weighted_) return claim;
        const nb::object all = product(add_totals(variables));
        add_weights(falsifying);
        claim.weight = all - product(0);
        return claim;
    }

    Claim unknown(size_t variables, bool has_model) {
        if (!interval_) interval_ = nb::module_::import_("nnf2trace.proving.search.interval").attr("Interval");
        return {interval_(int(has_model), product(variables)), {}};
    }

    uint32_t bytes(const Claim &claim) const { return bytes(claim.models) + (weighted_ ? bytes(claim.weight) : 0); }

private:
    static constexpr uint32_t short_bytes = 40;
    const bool weighted_;
    ByLiteral<nb::object> weights_;
    std::vector<nb::object> factors_;
    nb::object interval_;

    static uint32_t bytes(nb::handle number) {
        int is_long = 1;
        if (PyLong_CheckExact(number.ptr())) PyLong_AsLongLongAndOverflow(number.ptr(), &is_long);
        if (!is_long) return short_bytes;
        static const nb::handle size_of = PyUnicode_InternFromString("__sizeof__");
        return nb::cast<uint32_t>(number.attr(size_of)()) + 8;
    }

    void add_weights(const Literals &literals) {
        for (Literal l : literals)
            if (weights_[l]) factors_.push_back(weights_[l]);
    }

    // Returns how many of the variables have no weights.
    size_t add_totals(const IndexSet &variables) {
        size_t plain = 0;
        variables.each([&](Literal x) {
            if (weights_[x]) factors_.push_back(weights_[x] + weights_[-x]);
            plain += !weights_[x];
        });
        return plain;
    }

    // Of the factors and 2^twos. In pairs, since one by one would be quadratic in their number.
    nb::object product(size_t twos) {
        if (factors_.empty()) factors_.push_back(nb::int_(1));
        const nb::object value = std::move(core::product_of(factors_));
        factors_.clear();
        return twos ? value << nb::int_(twos) : value;
    }
};

}  // namespace search
