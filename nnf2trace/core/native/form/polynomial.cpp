#include "form/polynomial.hpp"

#include <stdexcept>

namespace core {

Polynomial::Polynomial(nanobind::handle flat, Variable variables, std::function<void()> tick)
    : kinds_(flat.attr("kinds")),
      arc_starts_(flat.attr("arc_starts")),
      children_(flat.attr("children")),
      literal_starts_(flat.attr("literal_starts")),
      literals_(flat.attr("literals")),
      own_starts_(flat.attr("own_starts")),
      own_(flat.attr("own")),
      variables_(variables),
      tick_(std::move(tick)),
      weights_(variables),
      values_(kinds_.size()) {
    for (uint32_t node = 0; node < kinds_.size(); node++) constants_.push_back(constant(node));
}

uint8_t Polynomial::constant(uint32_t node) const {
    const bool is_sum = kinds_[node] == Kind::decision;
    if (!is_sum && kinds_[node] != Kind::decomposed) throw std::invalid_argument("a kernel or a leaf");
    bool has_variables = !is_sum && own_starts_[node] < own_starts_[node + 1];
    int times = !is_sum;
    for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++) {
        const uint8_t child = constants_[children_[arc]];
        if (!child && !is_sum) return 0;
        has_variables |= child == varies || (child && literal_starts_[arc] < literal_starts_[arc + 1]);
        times = std::min(2, is_sum ? times + child : times * child);
    }
    return has_variables ? varies : uint8_t(times);
}

uint64_t Polynomial::arm(int32_t arc) const {
    uint64_t value = values_[children_[arc]];
    for (int32_t at = literal_starts_[arc]; value && at < literal_starts_[arc + 1]; at++)
        value = field_.product(value, weights_[literals_[at]]);
    return value;
}

uint64_t Polynomial::at(const std::vector<Variable> &variables, const std::vector<uint64_t> &coordinates,
                        uint64_t prime) {
    field_ = Field(prime);
    one_ = field_.element(1);
    std::fill(weights_.begin(), weights_.end(), one_);
    for (size_t i = 0; i < variables.size(); i++) {
        if (variables[i] > variables_) throw std::out_of_range("no such variable");
        const Literal x = Literal(variables[i]);
        weights_[x] = field_.element(coordinates.at(i));
        weights_[-x] = field_.difference(one_, weights_[x]);
    }
    const uint64_t small[] = {0, one_, field_.element(2)};
    for (uint32_t node = 0; node < kinds_.size(); node++) {
        if (node % 65536 == 0) tick_();
        uint64_t value = 0;
        if (constants_[node] != varies) {
            value = small[constants_[node]];
        } else if (kinds_[node] == Kind::decision) {
            for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++)
                value = field_.sum(value, arm(arc));
        } else {
            value = one_;
            for (int32_t at = own_starts_[node]; at < own_starts_[node + 1]; at++)
                value = field_.product(value, weights_[own_[at]]);
            for (int32_t arc = arc_starts_[node]; value && arc < arc_starts_[node + 1]; arc++)
                value = field_.product(value, arm(arc));
        }
        values_[node] = value;
    }
    return field_.number(values_.back());
}

Literals Polynomial::model() const {
    Literals found;
    for (std::vector<uint32_t> pending{uint32_t(kinds_.size() - 1)}; !pending.empty();) {
        const uint32_t node = pending.back();
        pending.pop_back();
        if (constants_[node] != varies) continue;
        const bool is_sum = kinds_[node] == Kind::decision;
        if (!is_sum) found.insert(found.end(), own_.begin() + own_starts_[node], own_.begin() + own_starts_[node + 1]);
        for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++) {
            if (!arm(arc)) continue;
            const Literal *const all = literals_.begin();
            found.insert(found.end(), all + literal_starts_[arc], all + literal_starts_[arc + 1]);
            pending.push_back(children_[arc]);
            if (is_sum) break;
        }
    }
    return found;
}

bool Polynomial::is_partition(uint32_t node) const {
    uint64_t total = 0;
    for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++) {
        const int32_t pair = children_[arc];
        if (kinds_[pair] != Kind::decomposed || arc_starts_[pair + 1] - arc_starts_[pair] != 2) return false;
        total = field_.sum(total, arm(arc_starts_[pair]));
    }
    return total == one_;
}

std::vector<uint32_t> Polynomial::unpartitioned(std::vector<uint32_t> disjunctions) const {
    const auto passes = [&](uint32_t node) { return node < kinds_.size() && is_partition(node); };
    disjunctions.erase(std::remove_if(disjunctions.begin(), disjunctions.end(), passes), disjunctions.end());
    return disjunctions;
}

}  // namespace core
