// Literals are DIMACS integers throughout.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

namespace core {

using Literal = int32_t;
using Variable = uint32_t;
using Literals = std::vector<Literal>;
using Equivalences = std::vector<std::pair<Literal, Literal>>;  // (x, l): l's variable is replaced

inline Variable variable(Literal l) { return Variable(std::abs(l)); }

// Sorts by variable and drops repeats. False for a tautology.
inline bool normalize(Literals &literals) {
    std::sort(literals.begin(), literals.end(),
              [](Literal a, Literal b) { return std::make_pair(variable(a), a) < std::make_pair(variable(b), b); });
    literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
    const auto opposite = [](Literal a, Literal b) { return a == -b; };
    return std::adjacent_find(literals.begin(), literals.end(), opposite) == literals.end();
}

template <class T>
struct Span {
    T *first, *last;
    T *begin() const { return first; }
    T *end() const { return last; }
    size_t size() const { return size_t(last - first); }
    T &operator[](size_t i) const { return first[i]; }
};

template <class T>
Span<const T> span(const std::vector<T> &items) {
    return {items.data(), items.data() + items.size()};
}

template <class T>
class ByLiteral {
public:
    explicit ByLiteral(Variable variables) : items_(2 * size_t(variables) + 1), zero_(items_.data() + variables) {}
    ByLiteral(const ByLiteral &) = delete;
    T &operator[](Literal l) { return zero_[l]; }
    const T &operator[](Literal l) const { return zero_[l]; }
    auto begin() { return items_.begin(); }
    auto end() { return items_.end(); }

private:
    std::vector<T> items_;
    T *zero_;
};

}  // namespace core
