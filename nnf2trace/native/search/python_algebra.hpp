// The counter's values are Python objects: ints, or whatever the methods of a given object make.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "search/space.hpp"

namespace search {

namespace nb = nanobind;

class PythonAlgebra {
public:
    using Value = nb::object;

    // None stands for plain counting, which is done without a call into Python code.
    explicit PythonAlgebra(nb::object methods) : methods_(std::move(methods)) {}

    Value zero() const { return counting() ? nb::int_(0) : Value(methods_.attr("zero")); }

    Value branch(const Literals &literals, const IndexSet &free, const std::vector<Value> &parts) const {
        if (!counting()) return methods_.attr("branch")(literals, free.members(), parts);
        Value product = parts.empty() ? nb::int_(1) : parts[0];
        for (size_t i = 1; i < parts.size(); i++) product = product * parts[i];
        return free.empty() ? product : product << nb::int_(free.size());
    }

    Value decision(const Value &low, const Value &high) const {
        return counting() ? low + high : methods_.attr("decision")(low, high);
    }

    Value kernel(const Equivalences &equivalences, const Value &core) const {
        return counting() ? core : methods_.attr("kernel")(equivalences, core);
    }

    uint32_t bytes(const Value &value) const {
        static const nb::handle size_of = PyUnicode_InternFromString("__sizeof__");
        return nb::cast<uint32_t>(value.attr(size_of)()) + 16;
    }

private:
    nb::object methods_;
    bool counting() const { return methods_.is_none(); }
};

}  // namespace search
