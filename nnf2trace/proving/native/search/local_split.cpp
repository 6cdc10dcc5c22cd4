// Splitting a large connected component by looking only around its assigned literals.
//
// Every piece that is left holds a neighbour of those literals. Searches start from all of them at once, and join when
// they meet. The largest never goes on, since it is whatever the others leave. So a split costs about as much as its
// small parts, and a copy of the component's words.
#include "search/space.hpp"

namespace search {

// Whether the literals are in few of the component's clauses.
bool Space::is_local(const Component &component, const Literals &literals) const {
    if (!component.connected || component.table != whole_.table || literals.empty()) return false;
    size_t nearby = 0;
    for (Literal l : literals) nearby += component.table->holding(variable(l)).size();
    return nearby < component.clauses.size();
}

// The variable's group, which is new if no search has reached it.
inline Variable Space::reach(Variable v) {
    if (group_sizes_[v]) return find(v);
    group_sizes_[v] = 1;
    reached_.push_back(v);
    queue_.push_back(v);
    return parent_[v] = v;
}

// Takes the literals and the clauses that they satisfy out of what is left. Returns the key of the rest.
Key Space::assign_locally(const Component &component, const Literals &literals) {
    const ClauseTable &table = *component.table;
    Key key = component.key;
    for (Literal l : literals) {
        state_[l] = satisfied;
        state_[-l] = open;
        left_variables_.remove(variable(l));
        key -= variable_key(variable(l));
    }
    for (Literal assigned : literals)
        for (uint32_t id : table.holding(variable(assigned))) {
            if (!unvisited_.remove(id)) continue;
            unsigned states = 0;
            uint64_t content = 0, lost = 0;
            for (Literal l : table[id]) {
                states |= state_[l];
                if (state_[l]) lost += salt_[l];
                if (!left_variables_.contains(variable(l))) continue;
                content += salt_[l];
                reach(variable(l));
            }
            key -= clause_key(id, content + lost);
            if (states & satisfied) {
                left_clauses_.remove(id);
                continue;
            }
            key += clause_key(id, content);
            shortened_.push_back(id);
            effort += 2;
        }
    for (Literal l : literals) state_[l] = state_[-l] = absent;
    return key;
}

// Joins the groups of a clause's variables, and gives the result.
inline Variable Space::visit_clause(uint32_t id) {
    Variable root = 0;
    uint64_t content = 0;
    for (Literal l : (*whole_.table)[id]) {
        if (!left_variables_.contains(variable(l))) continue;
        content += salt_[l];
        Variable other = reach(variable(l));
        if (root && other != root) {
            if (group_sizes_[other] > group_sizes_[root]) std::swap(root, other);
            parent_[other] = root;
            group_sizes_[root] += group_sizes_[other];
        }
        root = root ? root : other;
    }
    visited_.push_back({id, root, content});
    return root;
}

// Explores every group to its end, but for the one that it returns.
Variable Space::explore() {
    Variable largest = queue_.empty() ? 0 : queue_[0];
    for (size_t next = 0; next < queue_.size(); next++) {
        const Variable v = queue_[next];
        Variable group = find(v);
        largest = find(largest);
        for (uint32_t id : whole_.table->holding(v)) {
            if (group == largest) break;
            if (!unvisited_.remove(id)) continue;
            group = visit_clause(id);
            largest = find(largest);
        }
        if (group == largest) {
            waiting_.push_back(v);
        } else if (group_sizes_[group] > 2 * group_sizes_[largest]) {
            largest = group;
            queue_.insert(queue_.end(), waiting_.begin(), waiting_.end());
            waiting_.clear();
        }
    }
    return find(largest);
}

// Whether each tie lies within one group. What no search has reached is of the largest.
bool Space::keeps_ties(const Ties &ties, Variable largest) {
    const auto group = [&](Variable v) { return group_sizes_[v] ? find(v) : largest; };
    for (size_t i = 0; i < ties.seeds.size(); i++) {
        scope_.clear();
        ties.scope(i, scope_);
        effort += scope_.size();
        const Variable own = group(ties.seeds[i]);
        for (Variable v : scope_)
            if (group(v) != own && left_variables_.contains(v)) return false;
    }
    return true;
}

// Makes parts of the groups that were explored, and one of the rest, which has the given key before they leave it.
void Space::collect_groups(Variable largest, Key key, Split &out) {
    const auto is_largest = [&](const Kept &kept) { return find(kept.first) == largest; };
    visited_.erase(std::remove_if(visited_.begin(), visited_.end(), is_largest), visited_.end());
    std::sort(visited_.begin(), visited_.end(), [](const Kept &a, const Kept &b) { return a.clause < b.clause; });
    scope_.clear();
    for (Variable v : reached_)
        if (find(v) != largest) scope_.push_back(v);
    std::sort(scope_.begin(), scope_.end());
    for (Variable v : scope_) part_[v] = unconstrained;
    for (const Kept &kept : visited_) part_[find(kept.first)] = wanted;
    for (Variable v : scope_) {
        left_variables_.remove(v);
        key -= variable_key(v);
        uint32_t &part = part_[find(v)];
        if (part == wanted) part = add_part(whole_, out);
        if (part == unconstrained)
            out.free.append(v);
        else
            add_variable(out.parts[part], v);
    }
    for (const Kept &kept : visited_) {
        Component &part = out.parts[part_[find(kept.first)]];
        left_clauses_.remove(kept.clause);
        part.clauses.append(kept.clause);
        part.key += clause_key(kept.clause, kept.content);
        key -= clause_key(kept.clause, kept.content);
    }
    out.parts[add_part(whole_, out)].key = key;
}

// False, with nothing done, where the whole component must be looked at after all.
bool Space::split_locally(const Component &component, const Literals &literals, Split &out, Ties *ties) {
    left_variables_.load(component.variables);
    left_clauses_.load(component.clauses);
    unvisited_.load(component.clauses);
    const Key key = assign_locally(component, literals);
    bool done = !reached_.empty();
    for (uint32_t id : shortened_) {
        const Variable group = visit_clause(id);
        done &= group != 0;
    }
    const Variable largest = done ? explore() : 0;
    done = done && group_sizes_[largest] > 1;
    if (done && ties && group_sizes_[largest] < reached_.size()) done = keeps_ties(*ties, largest);
    effort += 2 * (reached_.size() + visited_.size()) + component.clauses.words.size();
    if (done) {
        collect_groups(largest, key, out);
        left_variables_.copy(component.variables, out.parts.back().variables);
        left_clauses_.copy(component.clauses, out.parts.back().clauses);
        for (Component &part : out.parts) part.counted = false;
        const auto last = out.parts.end() - 1;
        const auto place = std::upper_bound(out.parts.begin(), last, *last, comes_before);
        std::rotate(place, last, out.parts.end());
        if (ties) done = find_owners(*ties, largest, uint32_t(place - out.parts.begin()));
    }
    left_variables_.unload(component.variables);
    left_clauses_.unload(component.clauses);
    unvisited_.unload(component.clauses);
    for (Variable v : reached_) group_sizes_[v] = 0;
    for (auto *list : {&reached_, &queue_, &waiting_, &shortened_}) list->clear();
    visited_.clear();
    if (!done) recycle(out);
    return done;
}

// False if a tie is a free variable, which needs a part all the same.
bool Space::find_owners(Ties &ties, Variable largest, uint32_t its_part) {
    ties.owners.clear();
    for (Variable seed : ties.seeds) {
        const bool in_largest = !group_sizes_[seed] || find(seed) == largest;
        const uint32_t part = in_largest ? its_part : part_[find(seed)];
        if (part == unconstrained) return false;
        ties.owners.push_back(in_largest ? part : part + (part >= its_part));
    }
    return true;
}

}  // namespace search
