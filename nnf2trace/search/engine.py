"""The exact engine: a solver, a heuristic and a cache for one formula."""

from typing import Any

from nnf2trace.model.formula import Formula
from nnf2trace.native._search import Brancher, Component, Counter, Logging, Outcome, Scope, Solver, Space
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.search.decomposition import priorities
from nnf2trace.search.prover import UNLIMITED

CACHE_BYTES = 2 * 2**30


def root_priorities(variables: int, space: Space, solver: Solver, clock: Clock) -> list[float]:
    """The solver must be at the root, so that what it implies there can be left out of the decomposition."""
    clock.stage(lambda: Progress("decomposing"))
    clock.tick()
    parts = [] if solver.inconsistent or clock.winding_up else parts_left(space, solver, space.whole)[2]
    return priorities(variables, [clause for part in parts for clause in space.clauses(part)], clock)


def parts_left(
    space: Space, solver: Solver, component: Component
) -> tuple[list[int], Scope, list[Component]]:
    """The literals that the solver's path implies in a component, the free variables, and the parts."""
    literals = solver.implied(component)
    parts, free = space.split(component, literals, ())
    return literals, free, [part for part, _ in parts]


def search(
    formula: Formula, algebra: object, clock: Clock, kernels: bool
) -> tuple[list[int], list[int], list[Any]] | None:
    """The root's literals, its free variables and the values of its parts; None if there is no model.

    The values are counts if `algebra` is None, and else what its methods make: see native/search/counter.hpp.
    """
    space = Space(formula.variables, formula.clauses, True)
    solver = Solver(space, Logging.NONE, clock.tick)
    clock.stage(lambda: Progress("solving"))
    if solver.derive((), space.whole, UNLIMITED) is Outcome.PROVED:
        return None
    brancher = Brancher(space, solver, root_priorities(formula.variables, space, solver, clock), kernels)
    counter = Counter(brancher, algebra, CACHE_BYTES, clock.tick)
    clock.stage(lambda: Progress("searching", note=f"{counter.decisions:,} decisions"))
    literals, free, parts = parts_left(space, solver, space.whole)
    return literals, free.members(), [counter.count(part, UNLIMITED) for part in parts]
