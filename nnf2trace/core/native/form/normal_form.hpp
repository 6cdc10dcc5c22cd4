// Validates a flat DAG, and reads it in the form that a walk follows: terms of literals and factors.
//
// Nested conjunctions are flattened, false arms dropped, and a disjunction with one arm is that arm.
// Terms and scopes are read off the arrays when they are wanted, so a node costs a few bytes here.
#pragma once

#include <functional>

#include "basics/buffer.hpp"
#include "basics/index_set.hpp"
#include "basics/kind.hpp"
#include "basics/literals.hpp"

namespace core {

using Factor = uint32_t;  // a decision or a kernel of a DAG

// A conjunction. Only an unfolded equivalence shares a variable with another factor, which comes before it.
struct Term {
    Literals literals;
    std::vector<Factor> factors;
    std::vector<uint32_t> leaves;  // nodes with no variables, which stand for the clauses that nothing else speaks of
};

class NormalForm {
public:
    // Gets a cause that core/dags/normal_form.py words, a node and a number. It throws.
    using Fail = std::function<void(const char *, uint32_t, int64_t)>;

    // `flat` is a FlatDag. With `unfold`, each equivalence of a kernel is a decision, numbered past the nodes.
    NormalForm(nanobind::handle flat, Variable variables, bool unfold, Fail, const std::function<void()> &tick);

    size_t size() const { return kinds_.size(); }
    bool smooth() const { return arms_are_as_wide_ && extras_.empty(); }
    size_t decisions = 0;
    // The disjunctions that are no decisions, if some model passes them. With any, there are no terms to follow.
    std::vector<uint32_t> undecided;

    // False if the DAG is.
    bool root(Term &);
    // What holds on one side of a decision, the literal included, or for literal 0 in a kernel's core.
    void arm(Factor, Literal, Term &);
    bool is_kernel(Factor factor) const { return factor < size() && shapes_[factor] == Shape::kernel; }
    bool is_equivalence(Factor factor) const { return factor >= size(); }
    // The variable of a decision, or one of a kernel.
    Variable seed(Factor) const;
    Equivalences equivalences(Factor) const;
    // Appends the factor's variables, some perhaps twice.
    void scope(Factor, std::vector<Variable> &);
    uint32_t node(Factor) const;
    // For each node, in how many terms it is.
    std::vector<uint32_t> uses() const;

private:
    // A tautology is x or not x, from smoothing. An inner node is flattened into the terms above it.
    enum class Shape : uint8_t { dead, empty, leaf, inner, tautology, decision, kernel };
    struct Choice {
        Literal first;    // the decision's literal on its first live arc
        uint32_t widest;  // the arc with more variables
    };

    const Buffer<Kind> kinds_;
    const Buffer<int32_t> arc_starts_, children_, literal_starts_, literals_, own_starts_, own_;
    const Variable variables_;
    const bool unfold_;
    const Fail fail_;
    std::vector<Shape> shapes_;
    std::vector<Choice> choices_;
    std::vector<uint32_t> extra_starts_{0};
    std::vector<Variable> extras_;  // of each decision, the variables that its widest arc lacks
    bool arms_are_as_wide_ = true;
    std::vector<uint32_t> stack_;

    // Only while validating.
    std::vector<uint32_t> slots_, vacant_;
    std::vector<IndexSet> scopes_;  // by slot, until the node's last parent is done
    SetBuilder builder_;
    IndexSet second_scope_;
    Term terms_[2];

    template <class Visit>
    void each_live_arc(uint32_t node, Visit visit) const {
        for (int32_t arc = arc_starts_[node]; arc < arc_starts_[node + 1]; arc++)
            if (shapes_[children_[arc]] != Shape::dead) visit(uint32_t(arc));
    }
    Span<const Literal> along(uint32_t arc) const {
        return {literals_.begin() + literal_starts_[arc], literals_.begin() + literal_starts_[arc + 1]};
    }
    Span<const Literal> owned(uint32_t node) const {
        return {own_.begin() + own_starts_[node], own_.begin() + own_starts_[node + 1]};
    }
    const IndexSet &scope_of(uint32_t node) const { return scopes_[slots_[node]]; }

    Shape conjunction(uint32_t node, IndexSet &);
    Shape disjunction(uint32_t node, IndexSet &);
    Shape decision(uint32_t node, uint32_t first, uint32_t second);
    Shape no_decision(uint32_t node);
    Shape kernel(uint32_t node, IndexSet &);
    void add(uint32_t node, Span<const Literal>, const char *cause);
    void add_arc(uint32_t node, uint32_t arc);
    void flatten(uint32_t node, Term &);
    void flatten_arc(uint32_t arc, Term &);
};

}  // namespace core
