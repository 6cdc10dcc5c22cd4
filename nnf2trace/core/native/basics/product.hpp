// The product of long numbers.
#pragma once

#include <vector>

namespace core {

// In pairs, since one by one would be quadratic in their number. There must be one, and the others are used up.
template <class Number>
Number &product_of(std::vector<Number> &factors) {
    for (size_t stride = 1; stride < factors.size(); stride *= 2)
        for (size_t i = 0; i + stride < factors.size(); i += 2 * stride) factors[i] = factors[i] * factors[i + stride];
    return factors[0];
}

}  // namespace core
