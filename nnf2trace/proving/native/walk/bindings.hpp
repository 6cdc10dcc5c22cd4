#pragma once

#include <nanobind/nanobind.h>

namespace search {

void bind_walk(nanobind::module_ &);

}  // namespace search
