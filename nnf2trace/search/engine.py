"""What a search starts from: the root's parts, and priorities for their variables."""

from nnf2trace.native._search import Component, Scope, Solver, Space
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.search.decomposition import priorities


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
    parts, free = space.split(component, literals)
    return literals, free, parts
