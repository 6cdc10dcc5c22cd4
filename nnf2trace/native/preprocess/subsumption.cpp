#include "preprocess/propagator.hpp"
#include "preprocess/techniques.hpp"

namespace preprocess {
namespace {

// Erases or strengthens the other clause, if the clause allows it. Both have their variables' order.
void subsume_one(Clauses &clauses, Id id, Id other) {
    const Clause &small = clauses.all[id], &large = clauses.all[other];
    if (small.signature & ~large.signature || large.gone || large.size() < small.size() || id == other) return;
    Literal opposed = 0;
    for (Literal l : small.literals) {
        clauses.work += 1 + large.size() / 8;
        if (large.holds(l)) continue;
        if (opposed || !large.holds(-l)) return;
        opposed = -l;
    }
    if (opposed)
        clauses.strengthen(other, large.without(opposed), {small.number, large.number});
    else
        clauses.erase(other, {small.number});
}

bool blocked(Clauses &clauses, Id id, Literal pivot) {
    const Literals rest = clauses.all[id].without(pivot);
    const Ids &others = clauses.holding(-pivot);
    return std::all_of(others.begin(), others.end(), [&](Id other) {
        clauses.work += rest.size() * (1 + clauses.all[other].size() / 8);
        return std::any_of(rest.begin(), rest.end(), [&](Literal l) { return clauses.all[other].holds(-l); });
    });
}

}  // namespace

void subsume(Clauses &clauses, Id first) {
    const auto rarer = [&](Literal a, Literal b) { return clauses.count_both(a) < clauses.count_both(b); };
    for (Id id = first; id < clauses.all.size() && clauses.working(); id++) {
        const Clause &clause = clauses.all[id];
        if (clause.gone || clause.size() < 2) continue;
        const Literal rarest = *std::min_element(clause.literals.begin(), clause.literals.end(), rarer);
        for (Literal l : {rarest, -rarest})
            for (Id other : Ids(clauses.holding(l))) subsume_one(clauses, id, other);
        clauses.settle();
    }
}

void unblock(Clauses &clauses) {
    for (bool changed = true; std::exchange(changed, false);)
        for (Id id = 0; id < clauses.all.size() && clauses.working(); id++)
            for (Literal l : clauses.all[id].literals) {
                clauses.work++;
                if (clauses.all[id].gone || clauses.shown[variable(l)] || !clauses.active(l)) continue;
                if (!clauses.working() || !blocked(clauses, id, l)) continue;
                clauses.erase_by_rat(id, l);
                changed = true;
            }
}

}  // namespace preprocess
