"""The Python side of the one walk, which is in native/walk/."""

from collections.abc import Callable

from nnf2trace.model.nodes import Equivalence
from nnf2trace.native._search import Arithmetic, Brancher, Component, Heuristic, Sink, Walk
from nnf2trace.runtime.clock import Clock

UNLIMITED = 2**62  # as an effort, or a number of conflicts


class Mismatch(Exception):
    """Under the first factor of `advice`, a guide denies a model, or allows an assignment that is none.

    `literals` are that model of the component if one is `lost`; else they falsify it.
    """

    def __init__(
        self,
        advice: list[int],
        literals: list[int],
        lost: bool,
        path: list[int],
        equivalences: list[Equivalence],
    ) -> None:
        self.advice = advice
        self.literals = literals
        self.lost = lost
        self.path = path
        self.equivalences = equivalences  # of the kernels on the path, the outermost first


def ticker(clock: Clock, winds_up: bool = True) -> Callable[[], bool]:
    """Polls the clock, and says whether to wind up."""

    def tick() -> bool:
        clock.tick()
        return winds_up and clock.winding_up

    return tick


class Counter:
    """Counts components whose model the brancher's solver has, a given effort at a time, with no proof."""

    def __init__(
        self, variables: int, brancher: Brancher, weights: dict[int, int], cache_bytes: int, clock: Clock
    ) -> None:
        arithmetic = Arithmetic(variables, weights or None)
        guide = Heuristic(brancher, brancher.solver, arithmetic, False)
        self._walk = Walk(
            brancher.space,
            brancher.solver,
            guide,
            Sink(),
            arithmetic,
            cache_bytes,
            ticker(clock, winds_up=False),
        )
        self.abandon = self._walk.abandon

    def count(self, component: Component, effort: int) -> int | None:
        """None if the effort runs out. Then the solver is left deep in the search, for `resume` or `abandon`."""
        self._walk.start(component)
        return self.resume(effort)

    def resume(self, effort: int) -> int | None:
        found = self._walk.resume(effort)
        return None if found is None else found[1]
