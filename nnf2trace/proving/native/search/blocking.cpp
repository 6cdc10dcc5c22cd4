#include "search/blocking.hpp"

namespace search {

Blocking::Blocking(Space &space)
    : space_(space),
      table_(*space.whole().table),
      occurrences_(space.variables),
      is_marked_(space.variables),
      is_queued_(space.variables),
      open_(space.variables),
      left_(table_.size()) {
    space.whole().clauses.each([&](uint32_t id) {
        for (Literal l : table_[id]) occurrences_[l].push_back({id, 0});
    });
    for (Variable v = 1; v <= space.variables; v++)
        is_queued_[Literal(v)] = is_queued_[-Literal(v)] = space.is_shown(v);  // so that they never are
}

inline void Blocking::enqueue(Literal l) {
    if (is_queued_[l] || !open_.contains(variable(l))) return;
    is_queued_[l] = true;
    queue_.push_back(l);
}

// Only a clause that has lost a partner for resolution can have become blocked.
inline void Blocking::remove(uint32_t clause) {
    if (!left_.remove(clause)) return;
    for (Literal l : table_[clause]) enqueue(-l);
}

// Two clauses that are left clash on no assigned variable, so it does not matter that they are not reduced.
bool Blocking::is_blocked(Occurrence &own, Literal pivot) {
    for (Literal l : table_[own.clause]) is_marked_[-l] = l != pivot;
    own.protector = 0;
    for (const Occurrence &other : occurrences_[-pivot]) {
        space_.effort++;
        if (!left_.contains(other.clause)) continue;
        const auto clause = table_[other.clause];
        if (std::any_of(clause.begin(), clause.end(), [&](Literal l) { return is_marked_[l]; })) continue;
        own.protector = other.clause;
        break;
    }
    for (Literal l : table_[own.clause]) is_marked_[-l] = false;
    return !own.protector;
}

bool Blocking::drop_on(Literal pivot) {
    bool has_dropped = false;
    space_.effort += occurrences_[pivot].size();
    for (Occurrence &own : occurrences_[pivot]) {
        if (!left_.contains(own.clause) || left_.contains(own.protector) || !is_blocked(own, pivot)) continue;
        remove(own.clause);
        has_dropped = true;
    }
    return has_dropped;
}

const Component &Blocking::reduced(const Component &component, const Literals &literals, Literals &pivots) {
    pivots.clear();
    if (component.table.get() != &table_) return component;  // a kernel's core has clauses of its own
    open_.load(component.variables);
    left_.load(component.clauses);
    for (Literal l : literals) open_.remove(variable(l));
    queue_.clear();
    if (component.key == space_.whole().key)
        component.variables.each([&](Variable v) {
            enqueue(Literal(v));
            enqueue(-Literal(v));
        });
    for (Literal l : literals)
        for (const Occurrence &satisfied : occurrences_[l]) remove(satisfied.clause);
    for (size_t i = 0; i < queue_.size(); i++) {
        const Literal pivot = queue_[i];
        is_queued_[pivot] = false;
        if (drop_on(pivot)) pivots.push_back(pivot);
    }
    if (!pivots.empty()) {
        reduced_.table = component.table;
        reduced_.variables = component.variables;
        reduced_.clauses.words.clear();
        left_.copy(component.clauses, reduced_.clauses);
    }
    open_.unload(component.variables);
    left_.unload(component.clauses);
    return pivots.empty() ? component : reduced_;
}

}  // namespace search
