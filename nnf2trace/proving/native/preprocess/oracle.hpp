// The search's solver, on the clauses as they are now. Its lemmas reach the proof only if an answer needs them.
#pragma once

#include "preprocess/clauses.hpp"
#include "search/solver.hpp"

namespace preprocess {

class Oracle {
public:
    // With `twins`, it is about pairs of models, and knows the twins and the links.
    Oracle(Clauses &, bool twins);

    // Whether it finds a model, which the clauses then keep. If it shows that there is none, they are refuted.
    bool solve();
    // Whether a clause over active variables follows. It gives up after so many conflicts, or when work must stop.
    search::Outcome derive(const Literals &, int64_t conflicts);
    // States a part of the clause that was derived last. No RAT step may have come since the oracle was made.
    Number lemma();
    // About the last model.
    bool flippable(Literal x);
    bool holds(Literal l) const { return solver_->in_model(variable(inner(l))) == inner(l); }
    void prefer(Literal l) { solver_->prefer(inner(l)); }

private:
    // A clause of the solver is one of the proof, or the line that makes it one.
    struct Source {
        Number number;
        const char *kind = nullptr;
        int64_t argument = 0;
    };

    Clauses &clauses_;
    Literals inner_, outer_{0}, asked_;  // the solver's variables are numbered without gaps
    std::vector<Source> sources_{{0}};
    search::ClauseTable table_;
    search::Component whole_;
    std::optional<search::Solver> solver_;
    uint64_t charged_ = 0;

    Literal inner(Literal l) const { return l < 0 ? -inner_[variable(l)] : inner_[variable(l)]; }
    bool charge(uint64_t more);
    void load(Literals, Source);
    Number number(search::ClauseId);
};

}  // namespace preprocess
