#include "form/hoisting.hpp"

#include "basics/buffer.hpp"
#include "basics/index_set.hpp"
#include "basics/kind.hpp"

namespace core {
namespace {

uint32_t index_of(Literal l) { return 2 * variable(l) + (l < 0); }
Literal literal_of(uint32_t index) { return index % 2 ? -Literal(index / 2) : Literal(index / 2); }

// The members of `set` that `other` has, or those that it lacks.
IndexSet filtered(const IndexSet &set, const IndexSet &other, uint32_t flip) {
    IndexSet kept;
    auto at = other.words.begin();
    for (IndexSet::Word word : set.words) {
        while (at != other.words.end() && at->position < word.position) at++;
        word.bits &= (at != other.words.end() && at->position == word.position ? at->bits : 0) ^ flip;
        if (word.bits) kept.append(word);
    }
    return kept;
}
IndexSet intersection(const IndexSet &a, const IndexSet &b) { return filtered(a, b, 0); }
IndexSet difference(const IndexSet &a, const IndexSet &b) { return filtered(a, b, ~0u); }

}  // namespace

std::optional<std::pair<Literals, Literals>> hoisted(nanobind::handle flat, size_t most,
                                                     const std::function<void()> &tick) {
    const Buffer<Kind> kinds(flat.attr("kinds"));
    const Buffer<int32_t> arc_starts(flat.attr("arc_starts")), children(flat.attr("children"));
    const Buffer<int32_t> literal_starts(flat.attr("literal_starts")), literals(flat.attr("literals"));
    const Buffer<int32_t> own_starts(flat.attr("own_starts")), own(flat.attr("own"));
    std::vector<uint32_t> parents(kinds.size());
    for (size_t arc = 0; arc < children.size(); arc++) parents[children[arc]]++;
    std::vector<std::optional<IndexSet>> implied(kinds.size());  // nothing for false, or after the last parent
    std::vector<std::optional<IndexSet>> arms;
    SetBuilder builder;
    Literals starts{0}, moved;
    for (uint32_t node = 0; node < kinds.size(); node++) {
        if (node % 4096 == 0) tick();
        arms.clear();
        for (int32_t arc = arc_starts[node]; arc < arc_starts[node + 1]; arc++) {
            std::optional<IndexSet> &child = implied[children[arc]], &arm = arms.emplace_back();
            if (child) {
                builder.add(*child);
                for (int32_t at = literal_starts[arc]; at < literal_starts[arc + 1]; at++)
                    builder.add(index_of(literals[at]));
                builder.take(arm.emplace());
            }
            if (--parents[children[arc]] == 0) child.reset();
        }
        std::optional<IndexSet> &common = implied[node];
        if (kinds[node] == Kind::decision) {
            for (const auto &arm : arms)
                if (arm) common = common ? intersection(*common, *arm) : *arm;
        } else if (std::all_of(arms.begin(), arms.end(), [](const auto &arm) { return arm.has_value(); })) {
            for (int32_t at = own_starts[node]; at < own_starts[node + 1]; at++) builder.add(index_of(own[at]));
            for (const auto &arm : arms) builder.add(*arm);
            builder.take(common.emplace());
        }
        if (common && node + 1 == kinds.size()) common.emplace();
        for (const auto &arm : arms) {
            if (arm && common) difference(*arm, *common).each([&](uint32_t i) { moved.push_back(literal_of(i)); });
            if (moved.size() > std::min<size_t>(most, INT32_MAX)) return {};
            starts.push_back(Literal(moved.size()));
        }
    }
    return std::pair(std::move(starts), std::move(moved));
}

}  // namespace core
