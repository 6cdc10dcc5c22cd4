#include "preprocess/elimination.hpp"

#include <queue>

#include "preprocess/techniques.hpp"

namespace preprocess {

constexpr size_t most_searched = 300;  // clauses of one literal, for one that subsumes a resolvent

// With a gate, the resolvents of the other clauses with each other are implied. Without one, all are needed.
bool Eliminator::in_gate(Id id) const {
    return gates_.gate.empty() || std::find(gates_.gate.begin(), gates_.gate.end(), id) != gates_.gate.end();
}

void Eliminator::mark(const Literals &literals, bool marked) {
    for (Literal l : literals) marks_[l] = marked;
}

// False if there are too many resolvents, or one is too long.
bool Eliminator::resolve(Literal x, size_t most, size_t length) {
    resolvents_.clear();
    std::vector<std::pair<Id, bool>> negatives;
    for (Id id : clauses_.holding(-x)) negatives.emplace_back(id, in_gate(id));
    if (negatives.empty()) return true;
    bool fits = true;
    for (Id positive : clauses_.holding(x)) {
        const Literals rest = clauses_.all[positive].without(x);
        const bool with_all = in_gate(positive);
        mark(rest, true);
        for (const auto &[negative, of_gate] : negatives) {
            if (!fits || !(with_all || of_gate)) continue;
            const Literals &other = clauses_.all[negative].literals;
            clauses_.work += other.size();
            if (std::any_of(other.begin(), other.end(), [&](Literal l) { return marks_[-l]; })) continue;
            Literals literals = rest;
            std::copy_if(other.begin(), other.end(), std::back_inserter(literals),
                         [&](Literal l) { return l != -x && !marks_[l]; });
            clauses_.work += 10 + literals.size();
            fits = resolvents_.size() < most && literals.size() <= std::max({length, rest.size() + 1, other.size()});
            resolvents_.push_back({Clause(std::move(literals)), {positive, negative}});
        }
        mark(rest, false);
    }
    std::stable_sort(resolvents_.begin(), resolvents_.end(),
                     [](const Resolvent &a, const Resolvent &b) { return a.clause.size() < b.clause.size(); });
    return fits;
}

// Looks for a clause that subsumes the resolvent: an earlier one, or one of the formula, whose number it then takes.
bool Eliminator::redundant(size_t index) {
    Clause &clause = resolvents_[index].clause;
    const auto subsumes = [&](const Clause &other) {
        return !(other.signature & ~clause.signature) &&
               std::all_of(other.literals.begin(), other.literals.end(), [&](Literal l) { return marks_[l]; });
    };
    mark(clause.literals, true);
    Id &subsumer = resolvents_[index].subsumer;
    clauses_.work += index / 2;
    for (Id i = 0; i < index && subsumer == no_clause; i++)
        if (subsumes(resolvents_[i].clause)) subsumer = i;
    const auto rarer = [&](Literal a, Literal b) { return clauses_.count(a) < clauses_.count(b); };
    const Literal commonest = *std::max_element(clause.literals.begin(), clause.literals.end(), rarer);
    for (Literal l : clause.literals) {
        if (subsumer != no_clause || clause.number || l == commonest || clauses_.count(l) > most_searched) continue;
        for (Id id : clauses_.holding(l))
            if (subsumes(clauses_.all[id])) clause.number = clauses_.all[id].number;
    }
    mark(clause.literals, false);
    return subsumer != no_clause || clause.number;
}

bool Eliminator::affordable(Literal x) {
    int64_t clauses = int64_t(clauses_.count_both(x)) + limits_.more_clauses;
    int64_t literals = limits_.more_literals;
    for (Literal l : {x, -x})
        for (Id id : clauses_.holding(l)) literals += int64_t(clauses_.all[id].size());
    if (!resolve(x, size_t(std::max<int64_t>(0, 3 * clauses)), limits_.length)) return false;
    for (size_t i = 0; i < resolvents_.size(); i++) {
        if (redundant(i)) continue;
        literals -= int64_t(resolvents_[i].clause.size());
        if (--clauses < 0 || literals < 0) return false;
    }
    return true;
}

void Eliminator::replace(Literal x) {
    std::map<Parents, Number> subsumers;
    for (auto &[clause, parents, subsumer] : resolvents_) {
        if (subsumer != no_clause) clause.number = resolvents_[subsumer].clause.number;
        if (!clause.number) {
            const Id added = clauses_.add(clause.literals, numbers(clauses_, {parents.first, parents.second}));
            clause.number = clauses_.all[added].number;
        }
        if (clauses_.steps.wanted()) subsumers[parents] = clause.number;
    }
    for (Id id : clauses_.holding(x))
        if (!in_gate(id)) gates_.erase(id, [&](Id other) { return subsumers[{id, other}]; });
    for (Id id : clauses_.holding(-x))
        if (!in_gate(id)) gates_.erase(id, [&](Id other) { return subsumers[{other, id}]; });
    const Ids &negatives = clauses_.holding(-x);
    for (Id id : clauses_.holding(x)) {
        std::vector<int64_t> groups;
        for (Id other : negatives)
            if (const auto found = subsumers.find({id, other}); found != subsumers.end())
                groups.insert(groups.end(), {-int64_t(clauses_.all[other].number), found->second});
        clauses_.erase_by_rat(id, x, groups);
    }
    for (Id id : negatives) clauses_.erase_by_rat(id, -x);
    clauses_.settle();
}

bool Eliminator::cheap(Literal x) {
    gates_.gate.clear();
    return clauses_.working() && within_reach(x) && affordable(x);
}

void Eliminator::force(Literal x) {
    if (!clauses_.active(x) || clauses_.refuted) return;
    gates_.gate.clear();
    resolve(x, SIZE_MAX, SIZE_MAX);
    for (size_t i = 0; i < resolvents_.size(); i++) redundant(i);
    replace(x);
}

void Eliminator::run(const std::vector<Variable> &kept, uint64_t since) {
    using Entry = std::pair<size_t, Literal>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<uint8_t> barred(clauses_.variables + 1), waiting(barred);
    for (Variable v : kept) barred.at(v) = true;
    const auto cost = [&](Literal x) { return clauses_.count(x) * clauses_.count(-x) + clauses_.count_both(x); };
    const auto offer = [&](Literal x) {
        if (barred[variable(x)] || !clauses_.active(x) || !within_reach(x)) return;
        waiting[variable(x)] = true;
        queue.emplace(cost(x), x);
    };
    for (Literal x = 1; x <= Literal(clauses_.variables); x++)
        if (clauses_.touched[variable(x)] >= since) offer(x);
    while (!queue.empty() && clauses_.working()) {
        const auto [offered, x] = queue.top();
        queue.pop();
        clauses_.work += 10;
        if (!waiting[variable(x)] || !clauses_.active(x)) continue;
        if (offered < cost(x)) {
            offer(x);
            continue;
        }
        waiting[variable(x)] = false;
        const bool shown = clauses_.shown[variable(x)];
        if (!gates_.find(x, shown, limits_.gate_conflicts) && shown) continue;
        if (!affordable(x)) continue;
        const Literals neighbours = clauses_.neighbours(x);
        if (shown) clauses_.hide(variable(x), gates_.definition());
        const Id first = Id(clauses_.all.size());
        replace(x);
        subsume(clauses_, first);
        for (Literal neighbour : neighbours) offer(neighbour);
    }
}

}  // namespace preprocess
