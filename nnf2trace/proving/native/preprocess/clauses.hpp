// The formula that is being simplified. Each change to it is also a step of the proof.
#pragma once

#include "preprocess/steps.hpp"

namespace preprocess {

using Id = uint32_t;  // a place in a list of clauses
using Ids = std::vector<Id>;
constexpr Id no_clause = UINT32_MAX;

struct Clause {
    explicit Clause(Literals given, Number number = 0) : literals(std::move(given)), number(number) {
        for (Literal l : literals) signature |= uint64_t(1) << variable(l) % 64;
    }
    size_t size() const { return literals.size(); }
    bool holds(Literal l) const { return std::find(literals.begin(), literals.end(), l) != literals.end(); }
    Literals without(Literal l) const {
        Literals rest = literals;
        rest.erase(std::remove(rest.begin(), rest.end(), l), rest.end());
        return rest;
    }

    Literals literals;
    uint64_t signature = 0;  // a bit for each variable, to rule out subsets quickly
    Number number;
    bool gone = false;
};

class Clauses {
public:
    // `numbers` are the clauses' and then the next free one, or none if they go by position.
    // `tick` tells whether it is time to stop.
    Clauses(Variable, std::vector<Literals>, const Numbers &numbers, const std::vector<Variable> &hidden,
            bool keeps_shown, Write, std::function<bool()> tick);

    const Variable variables;
    const bool keeps_shown;  // no step may hide or show a variable
    Steps steps;
    std::vector<Clause> all;  // only grows, so a clause's Id tells its age
    std::vector<uint8_t> shown;
    // A shown literal that was hidden, after the literal that takes on its weights, or 0 for the factor.
    std::vector<std::pair<Literal, Literal>> folds;
    Ids parked;                     // gone for the techniques, but not for the proof or the result
    Literals model;                 // if one is known; it stays one for the variables that stay active
    std::vector<uint64_t> touched;  // by variable: `work` when one of its clauses last came or went
    bool refuted = false;
    uint64_t work = 0, work_limit = 0;  // about one for each clause or watch that is visited

    // Whether a technique may go on. It polls the clock.
    bool working();

    size_t count(Literal l) const { return counts_[l]; }
    size_t count_both(Literal l) const { return count(l) + count(-l); }
    // Whether the variable is in a clause, and not fixed.
    bool active(Literal l) const { return !value_[l] && count_both(l); }
    const Ids &holding(Literal);
    // The other variables of the clauses with this one.
    Literals neighbours(Literal);

    // No literal may have been settled. A unit takes effect with the next `settle`.
    Id add(Literals, const Numbers &hints);
    void erase(Id, const Numbers &hints);
    void erase_by_rat(Id, Literal pivot, const std::vector<int64_t> &groups = {});
    // Only for a clause with no hidden variable, which no RAT step needs to see.
    void park(Id);
    // Puts a part of a clause in its place.
    void strengthen(Id, Literals, const Numbers &hints);
    // Propagates the new units, and leaves their variables in no other clause.
    void settle();

    void hide(Variable, Number definition);
    void show(Variable, Number definition);
    // Fixes each hidden variable that is in no clause, so that it counts once even if it is taken for shown.
    void pin();

private:
    const std::function<bool()> tick_;
    uint64_t next_tick_ = 0;
    bool stopped_ = false;
    ByLiteral<Ids> holding_;  // may still list clauses that are gone
    ByLiteral<uint32_t> counts_;
    ByLiteral<int8_t> value_;
    Numbers units_;  // by variable
    std::vector<uint8_t> seen_;
    Literals unsettled_;

    Id store(Literals, Number);
    void drop(Id);
    bool unit_or_false(Id);
    void reduce(Id);
};

}  // namespace preprocess
