// What the native checkers share. Nothing in this folder includes anything from search/.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <string>
#include <tuple>
#include <vector>

#include "scan/scanner.hpp"

namespace check {

using scan::Numbers;
using List = std::vector<int32_t>;

inline Numbers view(const List &list) { return {list.data(), list.data() + list.size()}; }

// Empties containers. Unlike `clear`, it gives their memory back.
template <class... Containers>
void release(Containers &...containers) {
    ((containers = Containers()), ...);
}

inline bool by_variable(int32_t a, int32_t b) {
    return std::make_pair(std::abs(a), a) < std::make_pair(std::abs(b), b);
}

// A long line of a few short numbers compresses to nothing, and would take seconds to sort.
inline void drop_small_repeats(List &list, size_t from) {
    constexpr int32_t small = 1 << 24;
    std::vector<bool> seen(2 * small);
    const auto is_repeat = [&](int32_t n) {
        if (std::abs(n) >= small) return false;
        const bool was_seen = seen[size_t(n + small)];
        seen[size_t(n + small)] = true;
        return was_seen;
    };
    list.erase(std::remove_if(list.begin() + ptrdiff_t(from), list.end(), is_repeat), list.end());
}

// Makes a set of the numbers from `from` on, in order of their variables.
inline void make_set(List &list, size_t from = 0) {
    const auto begin = list.begin() + ptrdiff_t(from);
    int disorder = 0;  // no early exit, so that the loop is vectorised
    for (size_t i = from + 1; i < list.size(); i++) disorder |= std::abs(list[i - 1]) >= std::abs(list[i]);
    if (!disorder) return;
    if (list.size() - from > 1 << 20) drop_small_repeats(list, from);
    std::sort(begin, list.end(), by_variable);
    list.erase(std::unique(begin, list.end()), list.end());
}

// A literal of a set whose negation is in it too, or 0.
inline int32_t contradiction(Numbers set) {
    const auto at = std::adjacent_find(set.begin(), set.end(), [](int32_t a, int32_t b) { return a == -b; });
    return at == set.end() ? 0 : *at;
}

// Lists numbered from 0, in one allocation.
class Lists {
public:
    void add(Numbers list) {
        numbers_.resize(ends_.back());
        numbers_.insert(numbers_.end(), list.begin(), list.end());
        ends_.push_back(numbers_.size());
    }
    // Only the numbers for which `keep` holds, with no branch on that.
    template <class Keep>
    void add(Numbers list, Keep keep) {
        if (numbers_.size() < ends_.back() + list.size()) numbers_.resize(2 * (ends_.back() + list.size()));
        int32_t *out = numbers_.data() + ends_.back();
        for (int32_t n : list) {
            *out = n;
            out += keep(n);
        }
        ends_.push_back(size_t(out - numbers_.data()));
    }
    void clear() { ends_.resize(1); }
    size_t numbers() const { return ends_.back(); }
    size_t size() const { return ends_.size() - 1; }
    Numbers operator[](size_t i) const { return {numbers_.data() + ends_[i], numbers_.data() + ends_[i + 1]}; }

private:
    List numbers_;
    std::vector<size_t> ends_{0};
};

struct Formula {
    int32_t variables;
    Lists clauses;  // as sets, numbered from 1

    Formula(int32_t variables, const std::vector<List> &given) : variables(variables) {
        if (variables < 0 || variables > INT32_MAX / 4) throw std::invalid_argument("the variables are out of range");
        clauses.add({nullptr, nullptr});
        for (List clause : given) {
            for (int32_t l : clause)
                if (l == 0 || l > variables || l < -variables) throw std::invalid_argument("a literal is out of range");
            make_set(clause);
            clauses.add(view(clause));
        }
    }
    int32_t size() const { return int32_t(clauses.size() - 1); }
};

// A set of numbers from -limit to limit that can be emptied at once.
class Marks {
public:
    explicit Marks(int32_t limit) : stamps_(2 * size_t(limit) + 1), limit_(limit) {}
    void clear() {
        if (++now_) return;
        std::fill(stamps_.begin(), stamps_.end(), 0);
        now_ = 1;
    }
    void add(int32_t n) { stamps_[size_t(int64_t(n) + limit_)] = now_; }
    void remove(int32_t n) { stamps_[size_t(int64_t(n) + limit_)] = 0; }
    bool has(int32_t n) const { return stamps_[size_t(int64_t(n) + limit_)] == now_; }
    void assign(Numbers numbers) {
        clear();
        for (int32_t n : numbers) add(n);
    }
    bool meets(Numbers numbers) const {
        return std::any_of(numbers.begin(), numbers.end(), [&](int32_t n) { return has(n); });
    }

private:
    std::vector<uint16_t> stamps_;
    int64_t limit_;
    uint16_t now_ = 1;
};

// The line, the condition, the rule, a witness, and the claim if it is one of 0 that may be proved anew.
using Fault = std::tuple<int64_t, std::string, std::string, std::string, int32_t>;
constexpr int32_t no_claim = -1;

// Of the faults that cannot be mended, it keeps the first in the file for each condition.
class Faults {
public:
    std::vector<Fault> mendable, fatal;

    void add(Fault fault) {
        if (std::get<4>(fault) != no_claim) return mendable.push_back(std::move(fault));
        for (Fault &known : fatal)
            if (std::get<1>(known) == std::get<1>(fault)) return void(known = std::min(known, fault));
        fatal.push_back(std::move(fault));
    }
    std::vector<Fault> all() const {
        std::vector<Fault> faults = fatal;
        faults.insert(faults.end(), mendable.begin(), mendable.end());
        return faults;
    }
};

// No more than a message shows.
inline std::string spelled(Numbers numbers) {
    std::string text;
    for (size_t i = 0; i < numbers.size() && i < 16; i++) text += std::to_string(numbers.first[i]) + " ";
    return text;
}

struct Stopped : std::runtime_error {
    Stopped() : std::runtime_error("the check was stopped") {}
};

}  // namespace check
