// Derived components: the connected pieces that a branch leaves, as the mice+ checker computes them.
#include <numeric>

#include "check/mice_plus.hpp"

namespace check {
namespace {

constexpr int32_t free_variable = -1, gone = -2;

}  // namespace

void PlusChecker::split(Frame &frame) {
    const Component &component = frame.subject.table ? frame.subject : named_[frame.name].component;
    frame.stamp = ++stamps_;
    frame.has_empty_clause = false;
    kept_.clear(), members_.resize(component.variables.size());
    int32_t *const parent = parent_.data(), *member = members_.data();
    component.variables.each([&, stamp = frame.stamp, places = places_.data()](int32_t v) {
        const bool open = !path_[v];
        places[v] = {stamp, open ? free_variable : gone};
        *member = parent[v] = v, member += open;
    });
    members_.resize(size_t(member - members_.data()));
    component.clauses.each([&](int32_t id) {
        const Numbers clause = (*component.table)[size_t(id)];
        for (int32_t l : clause)
            if (path_[l] > 0) return;
        int32_t root = 0;
        for (int32_t l : clause) {
            if (path_[l]) continue;
            int32_t v = std::abs(l);
            while (parent[v] != v) v = parent[v] = parent[parent[v]];
            if (root && v != root) parent[std::max(root, v)] = std::min(root, v);
            parent[std::abs(l)] = root = root ? std::min(root, v) : v;
        }
        if (root)
            kept_.emplace_back(id, root);
        else
            frame.has_empty_clause = true;
    });

    // A parent is a smaller variable, so in this order one step reaches the root.
    frame.pieces.clear(), frame.free = int32_t(members_.size());
    if (kept_.empty()) return;
    for (int32_t v : members_) parent[v] = parent[parent[v]];
    for (auto &[id, owner] : kept_) {
        int32_t &piece = places_[size_t(parent[owner])].piece;
        if (piece < 0) piece = int32_t(frame.pieces.size()), frame.pieces.push_back({{}, {}, parent[owner]});
        owner = piece;
    }
    // Packs the numbers of each piece, by a counting sort that keeps their order.
    const auto distribute = [&](Packed Piece::*field) {
        ends_.assign(frame.pieces.size() + 1, 0);
        sorted_.resize(kept_.size());
        if (frame.pieces.size() == 1) {
            std::transform(kept_.begin(), kept_.end(), sorted_.begin(), [](auto entry) { return entry.first; });
            ends_[0] = int32_t(kept_.size());
        } else {
            for (auto [n, piece] : kept_) ends_[size_t(piece) + 1]++;
            std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
            for (auto [n, piece] : kept_) sorted_[size_t(ends_[size_t(piece)]++)] = n;
        }
        for (size_t i = 0; i < frame.pieces.size(); i++)
            frame.pieces[i].*field = Packed({sorted_.data() + (i ? ends_[i - 1] : 0), sorted_.data() + ends_[i]});
    };
    distribute(&Piece::clauses);
    kept_.resize(members_.size());
    size_t owned = 0;
    for (int32_t v : members_) {
        const int32_t piece = places_[size_t(v)].piece = places_[size_t(parent[v])].piece;
        kept_[owned] = {v, piece}, owned += piece >= 0;
    }
    kept_.resize(owned);
    distribute(&Piece::variables);
    frame.free -= int32_t(owned);
}

// A part changes the places of its own variables only, so those of the others still hold.
bool PlusChecker::is_left(int32_t v) const {
    if (v > formula_.variables) return false;
    const Place place = places_[size_t(v)];
    const Frame &frame = frames_.back();
    return place.stamp == frame.stamp && place.piece != gone &&
           (place.piece == free_variable || frame.pieces[size_t(place.piece)].least);
}

// The pieces that hold the seeds, as far as they are left.
PlusChecker::Component PlusChecker::take(Numbers seeds) {
    Frame &frame = frames_.back();
    const auto &table = (frame.subject.table ? frame.subject : named_[frame.name].component).table;
    scratch_.clear(), sorted_.clear(), taken_.clear();
    for (int32_t v : seeds) {
        if (!is_left(v)) continue;
        int32_t &piece = places_[size_t(v)].piece;
        if (piece == free_variable)
            piece = gone, frame.free--, scratch_.push_back(v);
        else
            frame.pieces[size_t(piece)].least = 0, taken_.push_back(piece);
    }
    if (scratch_.empty() && taken_.size() == 1) {
        Piece &piece = frame.pieces[size_t(taken_[0])];
        return {table, std::move(piece.variables), std::move(piece.clauses)};
    }
    for (int32_t piece : taken_) {
        frame.pieces[size_t(piece)].variables.append_to(scratch_);
        frame.pieces[size_t(piece)].clauses.append_to(sorted_);
    }
    std::sort(scratch_.begin(), scratch_.end()), std::sort(sorted_.begin(), sorted_.end());
    return {table, Packed(view(scratch_)), Packed(view(sorted_))};
}

// The clauses as a set, restricted to the marked variables.
std::vector<List> PlusChecker::contents(const Lists &table, Numbers ids) const {
    std::vector<List> all;
    for (int32_t id : ids) {
        List &clause = all.emplace_back();
        for (int32_t l : table[size_t(id)])
            if (marks_.has(std::abs(l))) clause.push_back(l);
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
}

// Of two components with the same variables.
bool PlusChecker::same_clauses(const Component &a, const Component &b) {
    if (a.table == b.table && a.clauses == b.clauses) return true;
    marks_.clear(), a.variables.each([&](int32_t v) { marks_.add(v); });
    List in_a, in_b, only_a, only_b;
    a.clauses.append_to(in_a), b.clauses.append_to(in_b);
    if (a.table == b.table) {  // most often it is enough to compare the few clauses that they do not share
        std::set_difference(in_a.begin(), in_a.end(), in_b.begin(), in_b.end(), std::back_inserter(only_a));
        std::set_difference(in_b.begin(), in_b.end(), in_a.begin(), in_a.end(), std::back_inserter(only_b));
        if (contents(*a.table, view(only_a)) == contents(*b.table, view(only_b))) return true;
    }
    return contents(*a.table, view(in_a)) == contents(*b.table, view(in_b));
}

}  // namespace check
