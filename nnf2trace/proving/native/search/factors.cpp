#include "search/factors.hpp"

namespace search {
namespace {

constexpr size_t widest = 64, spare_cubes = 12;
constexpr int64_t most_work = 30'000'000;  // after which the clauses stay as they are

uint64_t bit(size_t i) { return uint64_t(1) << i; }

}  // namespace

FactorGraph::FactorGraph(Variable variables, const ClauseTable &given, const Solver &solver)
    : holding(variables + 1), place_(variables + 1), work_left_(most_work) {
    Literals left;
    for (uint32_t id = 1; id <= given.size(); id++) {
        const auto clause = given[id];
        if (given.tautology(id) ||
            std::any_of(clause.begin(), clause.end(), [&](Literal l) { return solver.value(l) > 0; }))
            continue;
        left.clear();
        std::copy_if(clause.begin(), clause.end(), std::back_inserter(left),
                     [&](Literal l) { return !solver.value(l); });
        clauses_.add(left);
    }
    clauses_.index(variables);
    covered_.resize(clauses_.size() + 1);
    std::vector<uint32_t> longest_first(clauses_.size());
    std::iota(longest_first.begin(), longest_first.end(), 1);
    std::stable_sort(longest_first.begin(), longest_first.end(),
                     [&](uint32_t a, uint32_t b) { return clauses_[a].size() > clauses_[b].size(); });
    ByLiteral<uint32_t> links(variables), new_links(variables);
    for (uint32_t id : longest_first) {
        if (covered_[id]) continue;
        left.assign(clauses_[id].begin(), clauses_[id].end());
        const bool may_merge = work_left_ > 0 && left.size() <= widest;
        if (may_merge && merge(left.size() == 2 ? clique(id, links, new_links) : left) && covered_[id]) continue;
        covered_[id] = true;
        add(left, uint32_t(cubes.size()));
    }
    clauses_ = {};
}

void FactorGraph::add(const Literals &own, uint32_t first_cube) {
    for (Literal l : own) holding[variable(l)].push_back(uint32_t(factors.size()));
    factors.push_back(
        {uint32_t(literals.size()), uint32_t(own.size()), first_cube, uint32_t(cubes.size()) - first_cube});
    literals.insert(literals.end(), own.begin(), own.end());
}

// Literals of which at most one is true, beginning with those that a binary clause keeps apart.
// Each newcomer is mostly tied to the others by clauses that no factor has yet.
Literals FactorGraph::clique(uint32_t id, ByLiteral<uint32_t> &links, ByLiteral<uint32_t> &new_links) {
    Literals members, reached;
    const auto join = [&](Literal member) {
        members.push_back(member);
        const auto ids = clauses_.holding(variable(member));
        work_left_ -= int64_t(ids.size());
        for (uint32_t other : ids) {
            const auto pair = clauses_[other];
            if (pair.size() != 2 || (pair[0] != -member && pair[1] != -member)) continue;
            const Literal rival = -(pair[0] + pair[1] + member);
            if (links[rival] + 1 != members.size()) continue;
            if (!links[rival]++) reached.push_back(rival);
            new_links[rival] += !covered_[other];
        }
    };
    for (Literal l : clauses_[id]) join(-l);
    while (members.size() < widest) {
        Literal best = 0;
        work_left_ -= int64_t(reached.size());
        for (Literal l : reached) {
            const auto is_opposite = [&](Literal member) { return member == -l; };
            if (links[l] == members.size() && new_links[l] > new_links[best] &&
                std::none_of(members.begin(), members.end(), is_opposite))
                best = l;
        }
        if (2 * new_links[best] <= members.size()) break;
        join(best);
    }
    for (Literal l : reached) links[l] = new_links[l] = 0;
    return members;
}

// Makes one factor of all clauses on these variables, unless that is only one, or they have too many cubes.
bool FactorGraph::merge(Literals own) {
    for (size_t i = 0; i < own.size(); i++) place_[variable(own[i])] = uint8_t(i + 1);
    std::vector<uint32_t> ids;
    inside_.clear();
    for (Literal l : own)
        for (uint32_t id : clauses_.holding(variable(l))) {
            const auto clause = clauses_[id];
            work_left_--;
            if (variable(clause[0]) != variable(l) ||
                !std::all_of(clause.begin(), clause.end(), [&](Literal m) { return place_[variable(m)]; }))
                continue;
            ids.push_back(id);
            Masks &masks = inside_.emplace_back();
            for (Literal m : clause) {
                const size_t i = place_[variable(m)] - 1u;
                (m == own[i] ? masks.positive : masks.negative) |= bit(i);
            }
        }
    for (Literal l : own) place_[variable(l)] = 0;
    const size_t first = cubes.size();
    const uint64_t all = ~uint64_t(0) >> (64 - own.size());
    if (ids.size() < 2 || !list_cubes(all, 0, 0, first + 2 * own.size() + spare_cubes) || cubes.size() == first) {
        cubes.resize(first);
        return false;
    }
    for (uint32_t id : ids) covered_[id] = true;
    add(own, uint32_t(first));
    return true;
}

// DPLL on the clauses inside. It recurses once for each literal at most.
bool FactorGraph::list_cubes(uint64_t all, uint64_t set, uint64_t unset, size_t most) {
    uint64_t shortest = 0;
    for (bool changed = true; std::exchange(changed, false);) {
        if ((work_left_ -= int64_t(inside_.size())) < 0) return false;
        shortest = 0;
        for (auto [positive, negative] : inside_) {
            if ((positive & set) || (negative & unset)) continue;
            const uint64_t open = (positive | negative) & ~(set | unset);
            if (!open) return true;
            if (!(open & (open - 1))) {
                (open & positive ? set : unset) |= open;
                changed = true;
            } else if (!shortest || __builtin_popcountll(open) < __builtin_popcountll(shortest)) {
                shortest = open;
            }
        }
    }
    if (!shortest) {
        cubes.push_back({set, all & ~(set | unset)});
        return cubes.size() <= most;
    }
    const uint64_t x = shortest & (~shortest + 1);
    return list_cubes(all, set | x, unset, most) && list_cubes(all, set, unset | x, most);
}

}  // namespace search
