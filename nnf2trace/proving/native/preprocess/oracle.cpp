#include "preprocess/oracle.hpp"

namespace preprocess {

using search::Outcome;

struct OutOfWork {};

Oracle::Oracle(Clauses &clauses, bool twins) : clauses_(clauses), inner_(size_t(clauses.variables) * 3 + 1) {
    const Steps &steps = clauses.steps;
    for (const Clause &clause : clauses.all) {
        if (clause.gone || clause.size() < 2) continue;
        load(clause.literals, {clause.number});
        if (!twins) continue;
        Literals mirrored = clause.literals;
        for (Literal &l : mirrored) l = steps.twin(l);
        load(mirrored, {0, "t", clause.number});
    }
    for (Literal x = 1; twins && x <= Literal(clauses.variables); x++)
        for (Literal l : {x, -x})
            if (clauses.active(x)) load({-steps.link(l), -l, steps.twin(l)}, {0, "q", l});
    for (Variable v = 1; v < outer_.size(); v++) whole_.variables.append(v);
    const auto logging = steps.wanted() ? search::Logging::hints : search::Logging::none;
    solver_.emplace(Variable(outer_.size() - 1), table_, logging, [this] {
        if (!charge(0)) throw OutOfWork();
    });
    for (Literal l : clauses.model) {
        if (!clauses.active(l)) continue;
        prefer(l);
        if (twins) prefer(steps.twin(l));
    }
}

void Oracle::load(Literals literals, Source source) {
    clauses_.work += 10 + literals.size();
    clauses_.working();
    for (Literal &l : literals) {
        if (!inner(l)) {
            inner_[variable(l)] = Literal(outer_.size());
            outer_.push_back(std::abs(l));
        }
        l = inner(l);
    }
    table_.add(literals);
    sources_.push_back(source);
}

Outcome Oracle::derive(const Literals &clause, int64_t conflicts) {
    asked_ = clause;
    for (Literal &l : asked_) l = inner(l);
    try {
        const Outcome outcome = charge(0) ? solver_->derive(asked_, whole_, conflicts) : Outcome::undecided;
        charge(asked_.size() + (outcome == Outcome::proved ? 10 : outer_.size()));
        return outcome;
    } catch (OutOfWork) {
        return Outcome::undecided;
    }
}

// Counts the solver's new effort as work, and tells whether it may go on.
bool Oracle::charge(uint64_t more) {
    clauses_.work += more + solver_->effort - std::exchange(charged_, solver_->effort);
    return clauses_.working();
}

bool Oracle::solve() {
    const Outcome outcome = derive({}, INT64_MAX);
    if (outcome == Outcome::proved) clauses_.add({}, {lemma()});
    if (outcome != Outcome::satisfiable) return false;
    clauses_.model.clear();
    for (Literal x = 1; x <= Literal(clauses_.variables); x++)
        if (clauses_.active(x)) clauses_.model.push_back(holds(x) ? x : -x);
    return true;
}

bool Oracle::flippable(Literal x) {
    const Ids &ids = clauses_.holding(holds(x) ? x : -x);
    return std::all_of(ids.begin(), ids.end(), [&](Id id) {
        const Literals &literals = clauses_.all[id].literals;
        return std::any_of(literals.begin(), literals.end(), [&](Literal l) { return std::abs(l) != x && holds(l); });
    });
}

Number Oracle::number(search::ClauseId id) {
    Source &source = sources_[id];
    if (!source.number) source.number = clauses_.steps.lemma(source.kind, source.argument);
    return source.number;
}

Number Oracle::lemma() {
    if (!clauses_.steps.wanted()) return 0;
    const auto state = [&](Number, Literals literals, Numbers hints) {
        for (Literal &l : literals) l = l < 0 ? -outer_[variable(l)] : outer_[variable(l)];
        for (Number &hint : hints) hint = number(hint);
        sources_.push_back({clauses_.steps.lemma("l", literals, hints)});
    };
    return number(solver_->log.number(solver_->reason(asked_), state));
}

}  // namespace preprocess
