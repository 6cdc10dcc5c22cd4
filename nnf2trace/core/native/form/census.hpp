// What `stats` tells of a DAG, each in one pass over its arrays.
#pragma once

#include <array>
#include <functional>

#include "basics/buffer.hpp"
#include "basics/kind.hpp"
#include "basics/literals.hpp"

namespace core {

class Census {
public:
    // `flat` is a FlatDag.
    explicit Census(nanobind::handle flat);

    uint32_t depth() const;
    // By kind: how many nodes have arcs, how many only literals, and how many neither.
    std::vector<std::array<size_t, 3>> nodes() const;
    // The unweighted count of a valid and complete DAG. It is a Python int, so it has any size.
    nanobind::object models(Variable variables, const std::function<void()> &tick) const;

private:
    const Buffer<Kind> kinds_;
    const Buffer<int32_t> arc_starts_, children_, literal_starts_, own_starts_;
};

}  // namespace core
