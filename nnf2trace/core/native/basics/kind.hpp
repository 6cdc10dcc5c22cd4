// The kinds of node, in the order of core/dags/nodes.py.
#pragma once

#include <cstdint>

namespace core {

enum class Kind : uint8_t { decision, decomposed, kernelized, complement, known, unknown };

}  // namespace core
