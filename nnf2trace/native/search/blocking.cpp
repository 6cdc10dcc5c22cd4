#include "search/blocking.hpp"

namespace search {

Blocking::Blocking(Space &space)
    : space_(space),
      table_(*space.whole().table),
      occurrences_(space.variables),
      is_true_(space.variables),
      is_marked_(space.variables),
      may_queue_(space.variables),
      is_left_(table_.size() + 1) {
    space.whole().clauses.each([&](uint32_t id) {
        for (Literal l : table_[id])
            if (!space.is_shown(variable(l))) occurrences_[l].push_back({id, 0});
    });
}

inline void Blocking::enqueue(Literal l) {
    if (std::exchange(may_queue_[l], false)) queue_.push_back(l);
}

// Only a clause that has lost a partner for resolution can have become blocked.
inline void Blocking::remove(uint32_t clause) {
    is_left_[clause] = false;
    for (Literal l : table_[clause]) enqueue(-l);
}

// Two clauses that are left clash on no assigned variable, so it does not matter that they are not reduced.
bool Blocking::is_blocked(Occurrence &own, Literal pivot) {
    for (Literal l : table_[own.clause]) is_marked_[-l] = l != pivot;
    own.protector = 0;
    for (const Occurrence &other : occurrences_[-pivot]) {
        space_.effort++;
        if (!is_left_[other.clause]) continue;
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
        if (!is_left_[own.clause] || is_left_[own.protector] || !is_blocked(own, pivot)) continue;
        remove(own.clause);
        has_dropped = true;
    }
    return has_dropped;
}

const Component &Blocking::reduced(const Component &component, const Literals &literals, Literals &pivots) {
    pivots.clear();
    if (component.table.get() != &table_) return component;  // a kernel's core has clauses of its own
    const auto allow = [&](Variable v, bool may) { may_queue_[Literal(v)] = may_queue_[-Literal(v)] = may; };
    component.variables.each([&](Variable v) { allow(v, !space_.is_shown(v)); });
    for (Literal l : literals) {
        is_true_[l] = true;
        allow(variable(l), false);
    }
    queue_.clear();
    if (component.key == space_.whole().key)
        component.variables.each([&](Variable v) {
            enqueue(Literal(v));
            enqueue(-Literal(v));
        });
    component.clauses.each([&](uint32_t id) {
        const auto clause = table_[id];
        is_left_[id] = true;
        if (std::any_of(clause.begin(), clause.end(), [&](Literal l) { return is_true_[l]; })) remove(id);
    });
    for (size_t i = 0; i < queue_.size(); i++) {
        const Literal pivot = queue_[i];
        may_queue_[pivot] = true;
        if (drop_on(pivot)) pivots.push_back(pivot);
    }
    for (Literal l : literals) is_true_[l] = false;
    component.variables.each([&](Variable v) { allow(v, false); });
    reduced_.table = component.table;
    reduced_.variables = component.variables;
    reduced_.clauses.words.clear();
    component.clauses.each([&](uint32_t id) {
        if (std::exchange(is_left_[id], false)) reduced_.clauses.append(id);
    });
    return reduced_;
}

}  // namespace search
