// Splitting a connected component of moderate size, by a flood from each neighbour of its assigned literals.
#include "search/space.hpp"

namespace search {

// Sows the variables that shared a clause with the literals. Returns the key of what is left, or none if a clause is
// falsified.
std::optional<Key> Space::sow_neighbours(const Component &component, const Literals &literals) {
    const ClauseTable &table = *component.table;
    const Bitmap &left = flood_->variables.left;
    Key key = component.key;
    bool is_sound = true;
    unvisited_.load(component.clauses);
    for (Literal l : literals) {
        state_[l] = state_[-l] = open;
        key -= variable_key(variable(l));
    }
    for (Literal assigned : literals)
        for (auto [position, holders] : flood_->variables.links(variable(assigned))) {
            uint32_t bits = holders & unvisited_.word(position);
            for (unvisited_.word(position) ^= bits; bits; bits &= bits - 1) {
                const uint32_t id = position * 32 + uint32_t(__builtin_ctz(bits));
                uint64_t content = 0, lost = 0;
                for (Literal l : table[id]) {
                    const bool is_left = left.contains(variable(l));
                    content += salt_[l] & -uint64_t(is_left);
                    lost += salt_[l] & -uint64_t(state_[l]);
                    flood_->sow(variable(l), is_left);
                }
                const uint64_t stays = -uint64_t(flood_->clauses.left.contains(id));
                const Key shortened = clause_key(id, content);
                key -= clause_key(id, content + lost);
                key += {shortened.low & stays, shortened.high & stays};
                is_sound &= content || !stays;
                effort++;
            }
        }
    for (Literal l : literals) state_[l] = state_[-l] = absent;
    unvisited_.unload(component.clauses);
    return is_sound ? std::optional(key) : std::nullopt;
}

void Space::find_key(Component &part) {
    Key key;
    left_variables_.load(part.variables);
    part.variables.each([&](Variable v) { key += variable_key(v); });
    part.clauses.each([&](uint32_t id) {
        uint64_t content = 0;
        for (Literal l : (*part.table)[id]) content += salt_[l] & -uint64_t(left_variables_.contains(variable(l)));
        key += clause_key(id, content);
        effort++;
    });
    left_variables_.unload(part.variables);
    part.key = key;
}

// False unless each tie lies within one part.
bool Space::find_owners(Ties &ties, const Split &out) {
    ties.owners.assign(ties.seeds.size(), 0);
    if (out.parts.size() == 1 && out.free.empty()) return true;
    out.free.each([&](Variable v) { part_[v] = unconstrained; });
    for (uint32_t i = 0; i < out.parts.size(); i++) out.parts[i].variables.each([&](Variable v) { part_[v] = i; });
    for (size_t i = 0; i < ties.seeds.size(); i++) {
        const uint32_t own = ties.owners[i] = part_[ties.seeds[i]];
        if (own == unconstrained) return false;
        scope_.clear();
        ties.scope(i, scope_);
        effort += scope_.size();
        for (Variable v : scope_)
            if (part_[v] != own && left_variables_.contains(v)) return false;
    }
    return true;
}

// False, with nothing done, where it takes the general way after all.
bool Space::split_by_flood(const Component &component, const Literals &literals, Split &out, Ties *ties) {
    if (!flood_) flood_.emplace(variables, *whole_.table);
    Flood &flood = *flood_;
    flood.variables.left.load(component.variables);
    flood.clauses.left.load(component.clauses);
    for (Literal l : literals) {
        flood.variables.left.remove(variable(l));
        flood.satisfy(l);
    }
    std::optional<Key> rest = sow_neighbours(component, literals);
    flood.take_free(component.variables, out.free);
    while (const Variable seed = flood.next_seed(component.variables)) {
        Component &part = out.parts[add_part(component, out)];
        part.counted = false;
        flood.take_piece(seed, component, part);
    }
    effort += std::exchange(flood.work, 0) + literals.size();
    bool done = rest.has_value();
    if (!done) flood.clauses.left.unload(component.clauses);
    if (done && !out.parts.empty()) {
        // The largest part's key is what the others leave.
        const auto is_smaller = [](const Component &a, const Component &b) {
            return a.clauses.size() < b.clauses.size();
        };
        Component &largest = *std::max_element(out.parts.begin(), out.parts.end(), is_smaller);
        out.free.each([&](Variable v) { *rest -= variable_key(v); });
        for (Component &part : out.parts) {
            if (&part == &largest) continue;
            find_key(part);
            *rest -= part.key;
        }
        largest.key = *rest;
        std::sort(out.parts.begin(), out.parts.end(), comes_before);
    }
    if (done && ties) {
        left_variables_.load(component.variables);
        for (Literal l : literals) left_variables_.remove(variable(l));
        done = find_owners(*ties, out);
        left_variables_.unload(component.variables);
    }
    if (!done) recycle(out);
    return done;
}

}  // namespace search
