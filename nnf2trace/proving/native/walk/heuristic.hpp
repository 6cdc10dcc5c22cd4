// The guide that searches. It has no advice to give.
#pragma once

#include "search/brancher.hpp"
#include "walk/frame.hpp"

namespace search {

class Heuristic : public Guide {
public:
    // If the brancher's solver is the walk's, no lemma is found twice.
    // With `closed_forms`, a component of one clause is solved at once, and no sink hears of it.
    Heuristic(Brancher &brancher, const Solver &of_walk, Arithmetic *closed_forms, bool low_first)
        : brancher_(brancher),
          solver_(brancher.solver),
          has_own_solver_(&solver_ != &of_walk),
          closed_forms_(closed_forms),
          low_first_(low_first) {}

    Move choose(Frame &frame) override {
        const Component &component = *frame.component;
        if (closed_forms_ && component.clauses.is_single()) {
            frame.first = closed_form(component, frame.literals);
            return Move::solved;
        }
        if (!brancher_.space.has_shown(component)) {
            frame.literals = solver_.model(component);
            return Move::witness;
        }
        const Variable x = brancher_.choose(component, frame.equivalences);
        frame.decision = x && !low_first_ ? solver_.in_model(x) : -Literal(x);  // the side that needs no search
        return x ? Move::decide : Move::kernelize;
    }

    void push(const Frame &frame) override {
        if (has_own_solver_) solver_.push(frame.decision);
    }

    // When time is up it gives what propagation says: the walk will leave the parts unknown.
    Entry enter(Frame &frame, bool winding_up) override {
        const uint64_t before = solver_.effort;
        const bool searches = frame.equivalences.empty() && !winding_up;
        const Outcome outcome = searches ? brancher_.solve(*frame.component, frame.decision, slice(*frame.component))
                                         : Outcome::satisfiable;
        if (has_own_solver_) brancher_.space.effort += solver_.effort - before;
        if (outcome != Outcome::satisfiable) return outcome == Outcome::proved ? Entry::empty : Entry::undecided;
        solver_.implied(frame.subject(), frame.literals);
        return solver_.inconsistent() ? Entry::empty : Entry::open;
    }

    void split(Frame &frame) override { brancher_.space.split(unblocked(frame), frame.literals, frame.split); }

    void pop(const Frame &frame) override {
        if (has_own_solver_ && !frame.is_root()) solver_.pop();
    }

private:
    Brancher &brancher_;
    Solver &solver_;
    const bool has_own_solver_;
    Arithmetic *const closed_forms_;
    const bool low_first_;

    // A conflict costs more in a large component, and a slice must not outlast the effort that a race allows.
    static int64_t slice(const Component &component) {
        return std::clamp<int64_t>(64 * conflicts_per_slice / int64_t(component.variables.words.size() + 1), 100,
                                   conflicts_per_slice);
    }

    // A hidden literal alone satisfies its clause.
    Claim closed_form(const Component &component, Literals &falsifying) {
        Space &space = brancher_.space;
        falsifying.clear();
        if (space.projects())
            if (const IndexSet &shown = space.shown(component.variables); shown.size() < component.variables.size())
                return closed_forms_->branch({}, shown, {});
        space.each_clause(component, [&](Span<const Literal> clause) {
            for (Literal l : clause) falsifying.push_back(-l);
        });
        return closed_forms_->clause(component.variables, falsifying);
    }
};

}  // namespace search
