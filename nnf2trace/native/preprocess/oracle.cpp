#include "preprocess/oracle.hpp"

#include "preprocess/techniques.hpp"

namespace preprocess {

using search::Outcome;

constexpr int64_t conflicts_per_slice = 100;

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
    solver_.emplace(Variable(outer_.size() - 1), table_, logging, [] {});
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
    Outcome outcome = Outcome::undecided;
    for (; outcome == Outcome::undecided && conflicts > 0 && clauses_.working(); conflicts -= conflicts_per_slice) {
        const uint64_t before = solver_->effort;
        outcome = solver_->derive(asked_, whole_, std::min(conflicts, conflicts_per_slice));
        clauses_.work += solver_->effort - before + asked_.size() + (outcome == Outcome::proved ? 10 : outer_.size());
    }
    return outcome;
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

namespace {

// Literals that were equal in all models so far. Each class has its first as leader; 0 leads those that were true.
class Classes {
public:
    Classes(Clauses &clauses, const Oracle &oracle) {
        for (Literal x = 1; x <= Literal(clauses.variables); x++)
            if (clauses.active(x)) literals.push_back(oracle.holds(x) ? x : -x);
        leaders.resize(literals.size());
    }

    Literals literals{0};
    std::vector<size_t> leaders;

    void refine(const Oracle &oracle) {
        std::vector<size_t> successors(literals.size());
        for (size_t i = 1; i < literals.size(); i++) {
            size_t &leader = leaders[i];
            if (leader == i || oracle.holds(literals[i]) == (!leader || oracle.holds(literals[leader]))) continue;
            if (!successors[leader]) successors[leader] = i;
            leader = successors[leader];
        }
    }
};

}  // namespace

void sweep(Clauses &clauses, bool pairs, int64_t conflicts) {
    Oracle oracle(clauses, false);
    const Outcome first = oracle.derive({}, INT64_MAX);
    if (first == Outcome::proved) clauses.add({}, {oracle.lemma()});
    if (first != Outcome::satisfiable) return;
    Classes classes(clauses, oracle);
    const Literals &literals = classes.literals;
    uint64_t random = 1;
    std::vector<std::pair<Literals, Number>> found;
    const auto follows = [&](const Literals &clause) {
        const Outcome outcome = oracle.derive(clause, conflicts);
        if (outcome != Outcome::satisfiable) return outcome == Outcome::proved;
        classes.refine(oracle);
        // The next model should tell many literals apart.
        for (size_t i = 1; i < literals.size(); i++) {
            random = random * 6364136223846793005 + 1442695040888963407;
            oracle.prefer(classes.leaders[i] && random >> 63 ? literals[i] : -literals[i]);
        }
        return false;
    };
    for (size_t i = 1; i < literals.size() && clauses.working(); i++)
        if (!classes.leaders[i] && follows({literals[i]})) found.push_back({{literals[i]}, oracle.lemma()});
    for (size_t i = 1; pairs && i < literals.size() && clauses.working(); i++)
        for (size_t tried = 0; classes.leaders[i] != tried && classes.leaders[i] != i;) {
            tried = classes.leaders[i];
            const Literals forth{-literals[tried], literals[i]}, back{literals[tried], -literals[i]};
            if (!follows(forth)) continue;
            const Number half = oracle.lemma();
            if (!follows(back)) continue;
            found.emplace_back(forth, half);
            found.emplace_back(back, oracle.lemma());
        }
    for (const auto &[clause, lemma] : found) clauses.add(clause, {lemma});
    clauses.settle();
}

}  // namespace preprocess
