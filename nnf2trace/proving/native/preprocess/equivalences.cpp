#include <unordered_map>

#include "preprocess/propagator.hpp"
#include "preprocess/techniques.hpp"

namespace preprocess {
namespace {

// `forth` is (-kept replaced), and `back` is (kept -replaced).
void merge(Clauses &clauses, Literal kept, Literal replaced, Id forth, Id back) {
    const auto rank = [&](Literal l) { return std::make_pair(clauses.shown[variable(l)], clauses.count_both(l)); };
    if (rank(kept) < rank(replaced)) {
        std::swap(kept, replaced);
        std::swap(forth, back);
    }
    Number to = clauses.all[forth].number;
    Number from = clauses.all[back].number;
    const bool stays = clauses.keeps_shown && clauses.shown[variable(replaced)];
    if (!stays && std::exchange(clauses.shown[variable(replaced)], false)) {
        clauses.steps.line("he", kept, replaced, to, from);
        clauses.folds.emplace_back(kept, replaced);
    }
    for (Literal sign : {1, -1}) {
        for (Id id : clauses.holding(sign * replaced)) {
            if (id == forth || id == back) continue;
            Literals literals = clauses.all[id].without(sign * replaced);
            literals.push_back(sign * kept);
            Numbers hints{to};
            if (normalize(literals)) {
                const Id added = clauses.add(std::move(literals), {from, clauses.all[id].number});
                hints.push_back(clauses.all[added].number);
            }
            clauses.erase(id, hints);
        }
        std::swap(to, from);
    }
    if (stays) {
        clauses.park(forth);
        clauses.park(back);
    } else {
        clauses.erase_by_rat(forth, replaced);
        clauses.erase_by_rat(back, -replaced);
    }
    clauses.settle();
}

uint64_t pair_key(Literal a, Literal b) { return uint64_t(uint32_t(std::min(a, b))) << 32 | uint32_t(std::max(a, b)); }

// Adds what propagation from the literal, and from its negation, shows together. False if that is nothing.
bool probe_both(Clauses &clauses, Propagator &propagator, Literal x) {
    Literals implied;
    for (Literal l : {x, -x}) {
        implied = propagator.trail;
        propagator.restart();
        if (const Id conflict = propagator.assume(l); conflict != no_clause) {
            const Derivation failure = propagator.explain(conflict);
            clauses.add(failure.literals, numbers(clauses, failure.hints));
            return true;
        }
    }
    const auto one_sided = [&](Literal l) { return l == x || !propagator.value(l); };
    implied.erase(std::remove_if(implied.begin(), implied.end(), one_sided), implied.end());
    if (implied.empty()) return false;
    const auto add_implication = [&](Literal l) {
        const Derivation implication = propagator.explain(propagator.reason(l), l);
        return clauses.add(implication.literals, numbers(clauses, implication.hints));
    };
    implied.resize(std::min<size_t>(implied.size(), 16));  // each may take as long to explain as the trail is
    Ids halves;
    for (Literal l : implied) halves.push_back(add_implication(propagator.value(l) * l));
    propagator.undo(0);
    propagator.assume(x);
    for (size_t i = 0; i < implied.size(); i++) {
        const Id other = add_implication(implied[i]);
        if (clauses.all[halves[i]].holds(implied[i])) clauses.add({implied[i]}, numbers(clauses, {halves[i], other}));
    }
    return true;
}

void substitute_from(Clauses &clauses, Id first) {
    std::unordered_map<uint64_t, Id> binaries;
    for (Id id = first; id < clauses.all.size() && clauses.working(); id++) {
        if (clauses.all[id].gone || clauses.all[id].size() != 2) continue;
        const Literal a = clauses.all[id].literals[0];
        const Literal b = clauses.all[id].literals[1];
        clauses.work += 10;
        const auto mirror = binaries.find(pair_key(-a, -b));
        if (mirror != binaries.end() && !clauses.all[mirror->second].gone)
            merge(clauses, -a, b, id, mirror->second);
        else
            binaries[pair_key(a, b)] = id;
    }
}

}  // namespace

void substitute(Clauses &clauses) { substitute_from(clauses, 0); }

void probe(Clauses &clauses) {
    Propagator propagator(clauses.variables, clauses.all, clauses.work);
    for (Literal x = 1; x <= Literal(clauses.variables); x++)
        while (clauses.active(x) && clauses.working()) {
            const Id first = Id(clauses.all.size());
            if (!probe_both(clauses, propagator, x)) break;
            clauses.settle();
            substitute_from(clauses, first);
        }
}

}  // namespace preprocess
