// The variables below a DAG's node, put together from its arcs.
#pragma once

#include "search/index_set.hpp"
#include "search/literals.hpp"

namespace search {

// Both ways to add an arc return a variable that is at fault, or 0. One beyond `variables` always is.
class ScopeBuilder {
public:
    explicit ScopeBuilder(Variable variables) : variables_(variables) {}

    // The arc may share no variable with those before it, nor its literals with its child.
    Variable conjoin(const IndexSet &child, const Literals &literals) { return add(all_, child, literals); }

    // The arc may share variables with those before it.
    Variable disjoin(const IndexSet &child, const Literals &literals) {
        const Variable fault = add(arc_, child, literals);
        arc_.move_to(all_);
        return fault;
    }

    IndexSet take() { return all_.take(); }

private:
    const Variable variables_;
    SetBuilder all_, arc_;

    Variable add(SetBuilder &builder, const IndexSet &child, const Literals &literals) const {
        Variable fault = builder.add(child);
        for (Literal l : literals)
            fault = std::max(fault, variable(l) > variables_ ? variable(l) : builder.add(variable(l)));
        return fault;
    }
};

}  // namespace search
