#include "preprocess/gates.hpp"

namespace preprocess {

bool Gates::find(Literal x, bool of_shown, size_t most_conflicts) {
    propagator_.clear();
    x_ = x;
    gate.clear();
    sources_.clear();
    local_.clear();
    const auto usable = [&](Literal l) { return !of_shown || clauses_.shown[variable(l)] || std::abs(l) == x; };
    for (Literal l : {x, -x})
        for (Id id : clauses_.holding(l)) {
            const Clause &clause = clauses_.all[id];
            clauses_.work += 10 + clause.size();
            if (!std::all_of(clause.literals.begin(), clause.literals.end(), usable)) continue;
            sources_.push_back(id);
            local_.emplace_back(clause.without(l));
        }
    hints_.assign(local_.size(), {});
    if (!refute(most_conflicts)) return false;
    std::vector<bool> needed(local_.size());
    needed.back() = true;
    used_.clear();
    for (Id i = Id(local_.size()); i--;) {
        if (!needed[i]) continue;
        for (Id hint : hints_[i]) needed[hint] = true;
        used_.push_back(i);
        if (i < sources_.size()) gate.push_back(sources_[i]);
    }
    std::reverse(used_.begin(), used_.end());
    return true;
}

// Satisfies one clause after another, the short ones first, until one is false or none is left.
Id Gates::descend() {
    propagator_.restart();
    for (const auto &[shortest, longest] : {std::pair<size_t, size_t>{1, 1}, {2, 2}, {3, SIZE_MAX}})
        for (Id i = 0; i < local_.size(); i++) {
            const Literals &literals = local_[i].literals;
            if (literals.size() < shortest || literals.size() > longest) continue;
            clauses_.work += 2;
            const auto best = std::max_element(literals.begin(), literals.end(), [&](Literal a, Literal b) {
                return propagator_.value(a) < propagator_.value(b);
            });
            if (propagator_.value(*best) > 0) continue;
            if (propagator_.value(*best) < 0) return i;
            const Id conflict = propagator_.assume(*best, literals.size() == 1 ? i : no_clause);
            if (conflict != no_clause) return conflict;
        }
    return no_clause;
}

// Learns the decisions behind each conflict. On so few clauses, that is quicker than setting up a solver.
bool Gates::refute(size_t most_conflicts) {
    for (size_t conflicts = 0; conflicts < most_conflicts; conflicts++) {
        const Id conflict = descend();
        if (conflict == no_clause) break;
        Derivation lemma = propagator_.explain(conflict);
        local_.emplace_back(std::move(lemma.literals));
        hints_.push_back(std::move(lemma.hints));
        if (local_.back().size() == 0) return true;
    }
    return false;
}

Numbers Gates::hints(Id lemma) const {
    Numbers numbers;
    for (Id hint : hints_[lemma])
        if (local_[hint].number) numbers.push_back(local_[hint].number);
    return numbers;
}

// The refutation holds where x is true, its twin is false, and the other variables are linked.
Number Gates::definition() {
    Steps &steps = clauses_.steps;
    if (!steps.wanted()) return 0;
    Literals premises{-x_, steps.twin(x_)};
    std::vector<std::pair<Literal, Number>> linked;
    for (Id i : used_) {
        Clause &clause = local_[i];
        Literals literals = clause.literals;
        if (i >= sources_.size()) {
            literals.insert(literals.end(), premises.begin(), premises.end());
            clause.number = steps.lemma("l", literals, hints(i));
            continue;
        }
        clause.number = clauses_.all[sources_[i]].number;
        if (clauses_.all[sources_[i]].holds(-x_)) continue;
        Numbers crossing;
        for (Literal l : clause.literals) {
            auto known = std::find_if(linked.begin(), linked.end(), [&](auto entry) { return entry.first == l; });
            if (known == linked.end()) known = linked.insert(known, {l, steps.lemma("q", -l)});
            crossing.push_back(known->second);
            literals.push_back(-steps.link(l));
            premises.push_back(-steps.link(l));
        }
        normalize(premises);
        crossing.push_back(steps.lemma("t", clause.number));
        literals.push_back(steps.twin(x_));
        clause.number = steps.lemma("l", literals, crossing);
    }
    return local_.back().number;
}

// The refutation also holds where the clause is false, with its resolvents for the gate's other side. A clause that
// is true there can be left out of the hints, since they come to a conflict before it would be false.
void Gates::erase(Id id, const std::function<Number(Id)> &resolvent) {
    Steps &steps = clauses_.steps;
    if (!steps.wanted()) return clauses_.erase(id, {});
    const Clause &erased = clauses_.all[id];
    const Literal opposed = erased.holds(x_) ? -x_ : x_;
    Ids added;
    for (Id i : used_) {
        Clause &clause = local_[i];
        if (i < sources_.size()) {
            const Clause &source = clauses_.all[sources_[i]];
            clause.number = source.holds(opposed) ? resolvent(sources_[i]) : source.number;
        } else if (clause.size()) {
            Literals literals = clause.literals;
            literals.insert(literals.end(), erased.literals.begin(), erased.literals.end());
            clause.number = normalize(literals) ? steps.numbered("a", literals, hints(i)) : 0;
            if (clause.number) added.push_back(i);
        }
    }
    clauses_.erase(id, hints(used_.back()));
    for (auto i = added.rbegin(); i != added.rend(); ++i) steps.line("e", local_[*i].number, hints(*i));
}

}  // namespace preprocess
