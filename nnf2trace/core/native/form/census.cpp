#include "form/census.hpp"

#include <stdexcept>

#include "basics/product.hpp"

namespace core {
namespace {

namespace nb = nanobind;

// The share of all assignments that are models: `top` over 2^`twos`. So no node needs its variables.
struct Share {
    nb::object top;
    size_t twos = 0;

    nb::object over(size_t more) const { return more == twos ? top : top << nb::int_(more - twos); }
};

}  // namespace

Census::Census(nb::handle flat)
    : kinds_(flat.attr("kinds")),
      arc_starts_(flat.attr("arc_starts")),
      children_(flat.attr("children")),
      literal_starts_(flat.attr("literal_starts")),
      own_starts_(flat.attr("own_starts")) {}

uint32_t Census::depth() const {
    std::vector<uint32_t> depths(kinds_.size());
    for (size_t node = 0; node < kinds_.size(); node++)
        for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++)
            depths[node] = std::max(depths[node], depths[children_[arc]] + 1);
    return depths.back();
}

std::vector<std::array<size_t, 3>> Census::nodes() const {
    std::vector<std::array<size_t, 3>> found(size_t(Kind::unknown) + 1);
    for (size_t node = 0; node < kinds_.size(); node++) {
        const bool has_arcs = arc_starts_[node] < arc_starts_[node + 1];
        found.at(size_t(kinds_[node]))[has_arcs ? 0 : own_starts_[node] < own_starts_[node + 1] ? 1 : 2]++;
    }
    return found;
}

nb::object Census::models(Variable variables, const std::function<void()> &tick) const {
    const nb::object zero = nb::int_(0), one = nb::int_(1);
    std::vector<uint32_t> parents(kinds_.size());
    for (size_t arc = 0; arc < children_.size(); arc++) parents[children_[arc]]++;
    std::vector<Share> shares(kinds_.size());
    std::vector<nb::object> factors;
    for (size_t node = 0; node < kinds_.size(); node++) {
        const Kind kind = kinds_[node];
        const bool is_sum = kind == Kind::decision;
        if (!is_sum && kind != Kind::decomposed && kind != Kind::kernelized) throw std::invalid_argument("a leaf");
        // A literal halves the share, and so does a kernel's pair.
        const size_t own = size_t(own_starts_[node + 1] - own_starts_[node]) / (kind == Kind::kernelized ? 2 : 1);
        Share share{zero, is_sum ? 0 : own};
        factors.clear();
        for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++) {
            if (arc % 1024 == 0) tick();
            Share arm = shares[children_[arc]];
            if (!--parents[children_[arc]]) shares[children_[arc]] = {};
            arm.twos += size_t(literal_starts_[arc + 1] - literal_starts_[arc]);
            if (!is_sum) {
                factors.push_back(arm.top);
                share.twos += arm.twos;
            } else if (!arm.top.equal(zero)) {
                const size_t twos = std::max(share.twos, arm.twos);
                share = {share.over(twos) + arm.over(twos), twos};
            }
        }
        if (!is_sum) share.top = factors.empty() ? one : product_of(factors);
        // A node that no model passes need not be deterministic, and one without variables could be squared for ever.
        if (share.top.equal(zero))
            share.twos = 0;
        else if (!share.twos)
            share.top = one;
        shares[node] = std::move(share);
    }
    if (shares.back().twos > variables) throw std::invalid_argument("the DAG is not valid");
    return shares.back().over(variables);
}

}  // namespace core
