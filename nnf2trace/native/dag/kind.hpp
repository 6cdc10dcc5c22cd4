// The kinds of node, in the order of model/nodes.py.
#pragma once

#include <cstdint>

namespace dag {

enum class Kind : uint8_t { decision, decomposed, kernelized, complement, known, unknown };

}  // namespace dag
