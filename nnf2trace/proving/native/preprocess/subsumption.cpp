#include "preprocess/techniques.hpp"

namespace preprocess {
namespace {

constexpr size_t longest_subsumer = 1000;  // a test takes quadratic time

// Erases or strengthens the other clause, if the clause allows it.
void subsume_one(Clauses &clauses, Id id, Id other) {
    const Clause &small = clauses.all[id];
    const Clause &large = clauses.all[other];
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

}  // namespace

void subsume(Clauses &clauses, Id first) {
    const auto rarer = [&](Literal a, Literal b) { return clauses.count_both(a) < clauses.count_both(b); };
    for (Id id = first; id < clauses.all.size() && clauses.working(); id++) {
        const Clause &clause = clauses.all[id];
        if (clause.gone || clause.size() < 2 || clause.size() > longest_subsumer) continue;
        const Literal rarest = *std::min_element(clause.literals.begin(), clause.literals.end(), rarer);
        for (Literal l : {rarest, -rarest})
            for (Id other : Ids(clauses.holding(l)))
                if (clauses.working()) subsume_one(clauses, id, other);
        clauses.settle();
    }
}

}  // namespace preprocess
