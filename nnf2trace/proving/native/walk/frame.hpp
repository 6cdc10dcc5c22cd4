// An open component of a walk, and the two roles that look at it: the guide and the sink.
#pragma once

#include "form/normal_form.hpp"
#include "search/blocking.hpp"
#include "search/solver.hpp"
#include "walk/arithmetic.hpp"

namespace search {

// Polls the clock, and says whether it is time to leave the rest unknown.
using Tick = std::function<bool()>;
// A search for a model stops after so many, for a look at the clock.
constexpr int64_t conflicts_per_slice = 1000;

using Advice = std::vector<Factor>;  // what a guide has left to say of a component

// The advice for a part on which the DAG is true: each assignment of its shown variables extends to a model.
constexpr Factor anything = UINT32_MAX - 2;

struct Frame {
    const Component *component;
    const Advice *advice;
    Key key;
    uint32_t name;  // 0 at the root
    Equivalences equivalences;
    Component core;
    uint64_t began;  // the walk's effort by then
    Claim first;     // of a decision's first branch, once that is closed

    // The open branch.
    enum class State { solving, empty, open } state;
    Literal decision;  // 0 at the root and in a kernel's core
    bool is_skipped;   // its parts stay unknown
    Literals literals;
    Literals pivots;  // of the blocked clauses that it drops
    Split split;
    std::vector<Advice> advices;  // by part; a search gives none
    std::vector<Claim> claims;    // of the parts that are closed
    uint32_t first_inside;        // the first name that was given in it
    uint32_t note;                // the sink's; the part's claim keeps it

    bool is_root() const { return name == 0; }
    const Component &subject() const { return equivalences.empty() ? *component : core; }
};

enum class Move { decide, kernelize, witness, leave_unknown, solved };

// What a guide says of a branch. The walk has the solver show it.
enum class Entry { empty, open, undecided };

class Guide {
public:
    virtual ~Guide() = default;
    // Sets the first branch's `decision`, or the `equivalences`, or for a solved component the claim `first`.
    // For a component with no shown variable, it may set `literals` to a guess at a witness.
    virtual Move choose(Frame &) = 0;
    // A branch begins.
    virtual void push(const Frame &) {}
    // Sets the `literals` that hold in the branch, or says that it has no model. If undecided, it is called again.
    virtual Entry enter(Frame &, bool winding_up) = 0;
    // Whether the guide is wrong if the branch that it has just entered turns out to have no model.
    virtual bool is_sure(const Frame &) const { return false; }
    // Sets the `split` and the `advices`.
    virtual void split(Frame &) = 0;
    // The branch ends.
    virtual void pop(const Frame &) {}
    // A part with this advice was closed or reused. True if no other is expected.
    virtual bool is_last_use(const Advice &) { return false; }

    // From now on, its splits drop the clauses that are blocked on a hidden literal.
    void drop_blocked(Space &space) { blocking_ = std::make_unique<Blocking>(space); }

protected:
    // What there is to split. Sets the `pivots`.
    const Component &unblocked(Frame &frame) {
        return blocking_ ? blocking_->reduced(frame.subject(), frame.literals, frame.pivots) : frame.subject();
    }

private:
    std::unique_ptr<Blocking> blocking_;
};

// The guide denies a model of the formula, or allows an assignment that is none.
struct Mismatch {
    Literals literals;  // that model of the component if one is lost; else they, with the path, are part of none
    bool lost;
};

// Hears of a walk depth first. This one writes nothing; a format overrides what it needs.
class Sink {
public:
    virtual ~Sink() = default;
    // Two branches follow, and then `close`.
    virtual void decide(const Frame &) {}
    // The solver has just derived one direction of an equivalence.
    virtual void equate(const Literals &) {}
    // One branch follows, on the core, and then `close`.
    virtual void kernelize(const Frame &) {}
    virtual void close(Frame &, const Claim &) {}
    // The component stays unexplored, but for one model if that is not empty.
    virtual void unknown(const Component &, const Literals &) {}
    // The component has no shown variable, and its `literals` are a model.
    virtual void witness(Frame &frame) { unknown(*frame.component, frame.literals); }
    virtual void reuse(uint32_t) {}
    // The part of this name will not be reused.
    virtual void forget(uint32_t) {}
    // The solver has just refuted the branch.
    virtual void empty(Frame &) {}
    // The solver has just shown that the literals hold in the branch. Its parts follow, and then `leave`.
    virtual void enter(Frame &) {}
    virtual void leave(const Frame &, const Claim &) {}
    // The solver is between two searches.
    virtual void tidy() {}
    // The memory that a checker needs for a part until it is forgotten.
    virtual uint32_t bytes(const Component &) const { return 0; }
};

}  // namespace search
