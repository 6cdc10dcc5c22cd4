// The literals that hold in every model, as far as a given effort finds them.
#pragma once

#include "search/solver.hpp"

namespace search {

// The solver must have a model of the component. The literals end up on its path.
inline void backbone(Solver &solver, const Component &component, uint64_t effort) {
    constexpr int64_t conflicts_per_literal = 100;
    Literals candidates;
    component.variables.each([&](Variable v) { candidates.push_back(solver.in_model(v)); });
    for (const uint64_t limit = solver.effort + effort; !candidates.empty() && solver.effort < limit;) {
        const Literal l = candidates.back();
        candidates.pop_back();
        if (solver.value(l)) continue;
        for (Literal other : candidates) solver.prefer(-other);  // one model may rule out many
        solver.effort += candidates.size();
        if (solver.derive({l}, component, conflicts_per_literal) != Outcome::satisfiable) continue;
        const auto flipped = [&](Literal other) { return solver.in_model(variable(other)) != other; };
        candidates.erase(std::remove_if(candidates.begin(), candidates.end(), flipped), candidates.end());
    }
}

}  // namespace search
