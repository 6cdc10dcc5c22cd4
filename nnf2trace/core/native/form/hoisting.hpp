// Moves each literal of a DAG up to the highest arc below which it holds in every model.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <optional>

#include "basics/literals.hpp"

namespace core {

// The new `literal_starts` and `literals` of a valid FlatDag without kernels or leaves. Of its nodes, only the root
// keeps its own literals. Nothing if there would be more than `most`.
std::optional<std::pair<Literals, Literals>> hoisted(nanobind::handle flat, size_t most,
                                                     const std::function<void()> &tick);

}  // namespace core
