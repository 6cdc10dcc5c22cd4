"""The exact engine: a solver, a heuristic and a cache for one formula."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeVar

from nnf2trace.model.clock import Clock, Progress
from nnf2trace.model.dag import Equivalence
from nnf2trace.native._search import Brancher, Component, Counter, Logging, Outcome, Solver, Space
from nnf2trace.search.decomposition import priorities
from nnf2trace.search.prover import UNLIMITED

CACHE_BYTES = 2 * 2**30

Value = TypeVar("Value")


class Algebra(Protocol[Value]):
    """What the counter makes of a search, if not plain counts."""

    zero: Value

    def branch(self, literals: list[int], free: list[int], parts: list[Value]) -> Value: ...
    def decision(self, low: Value, high: Value) -> Value: ...
    def kernel(self, equivalences: list[Equivalence], core: Value) -> Value: ...


def new_brancher(variables: int, space: Space, solver: Solver, clock: Clock, kernels: bool) -> Brancher:
    """The solver must be at the root, so that what it implies there can be left out of the decomposition."""
    clock.stage(lambda: Progress("decomposing"))
    clauses: list[list[int]] = []
    if not solver.inconsistent:
        for part, _ in space.split(space.whole, solver.implied(space.whole), ())[0]:
            clauses += space.clauses(part)
    return Brancher(space, solver, priorities(variables, clauses, clock), kernels)


def parts_left(
    space: Space, solver: Solver, component: Component
) -> tuple[list[int], list[int], list[Component]]:
    """The literals that the solver's path implies in a component, the free variables, and the parts."""
    literals = solver.implied(component)
    parts, free = space.split(component, literals, ())
    return literals, free, [part for part, _ in parts]


def search(
    variables: int,
    clauses: Sequence[Sequence[int]],
    algebra: Algebra[Any] | None,
    clock: Clock,
    kernels: bool,
    cache_bytes: int = CACHE_BYTES,
) -> tuple[list[int], list[int], list[Any]] | None:
    """The root's literals, its free variables and the values of its parts; None if there is no model."""
    space = Space(variables, clauses, True)
    solver = Solver(space, Logging.NONE, clock.tick)
    clock.stage(lambda: Progress("solving"))
    if solver.derive((), space.whole, UNLIMITED) is Outcome.PROVED:
        return None
    counter = Counter(
        new_brancher(variables, space, solver, clock, kernels), algebra, cache_bytes, clock.tick
    )
    clock.stage(lambda: Progress("searching", note=f"{counter.decisions:,} decisions"))
    literals, free, parts = parts_left(space, solver, space.whole)
    return literals, free, [counter.count(part, UNLIMITED) for part in parts]
