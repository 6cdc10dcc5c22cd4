#include "preprocess/techniques.hpp"

namespace preprocess {
namespace {

bool blocked(Clauses &clauses, Id id, Literal pivot) {
    const Literals rest = clauses.all[id].without(pivot);
    const Ids &others = clauses.holding(-pivot);
    return std::all_of(others.begin(), others.end(), [&](Id other) {
        clauses.work += rest.size() * (1 + clauses.all[other].size() / 8);
        return std::any_of(rest.begin(), rest.end(), [&](Literal l) { return clauses.all[other].holds(-l); });
    });
}

}  // namespace

void erase_blocked(Clauses &clauses) {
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
