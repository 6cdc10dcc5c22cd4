"""The walk as a counter that writes no proof, and goes a given effort at a time."""

from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import (
    Arithmetic,
    Brancher,
    Component,
    Heuristic,
    Sink,
)
from nnf2trace.proving.search.priorities import root_priorities
from nnf2trace.proving.search.walk import assembled, at_root


class Counter:
    def __init__(
        self, formula: Formula, brancher: Brancher, weights: dict[int, int], cache_bytes: int, clock: Clock
    ) -> None:
        space, solver = brancher.space, brancher.solver
        arithmetic = Arithmetic(formula.variables, weights or None)
        guide = Heuristic(brancher, solver, arithmetic, low_first=False)
        self._brancher = brancher
        self._walk = assembled(
            space,
            solver,
            guide,
            Sink(),
            arithmetic,
            clock,
            cache_bytes=cache_bytes,
            drops=formula.shown is not None,
        )
        self.abandon = self._walk.abandon
        self.so_far = self._walk.so_far

    @staticmethod
    def of(
        formula: Formula, weights: dict[int, int], cache_bytes: int, clock: Clock, *, decomposes: bool
    ) -> "Counter":
        """With a solver of its own."""
        space, solver = at_root(formula, clock)
        priorities = [0.0] * (formula.variables + 1)
        if decomposes:
            priorities = root_priorities(formula.variables, space, solver, clock).of
        return Counter(
            formula, Brancher(space, solver, priorities, kernels=not weights), weights, cache_bytes, clock
        )

    @property
    def effort(self) -> int:
        return self._brancher.effort

    def count(self, component: Component | None, effort: int) -> int | None:
        """Of the formula, or of a component whose model the solver has.

        None if the effort runs out. Then the solver is left deep in the search, for `resume` or `abandon`.
        """
        if component is None:
            self._walk.start()
        else:
            self._walk.start(component)
        return self.resume(effort)

    def resume(self, effort: int) -> int | None:
        found = self._walk.resume(effort)
        return None if found is None else found[1]
