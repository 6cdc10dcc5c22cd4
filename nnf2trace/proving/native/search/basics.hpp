// The search uses the core's literals and sets as its own.
#pragma once

#include "basics/index_set.hpp"
#include "basics/literals.hpp"

namespace search {

using namespace core;

}  // namespace search
