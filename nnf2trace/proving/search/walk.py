"""The Python side of the one walk, which is in proving/native/walk/."""

from collections.abc import Callable

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Arithmetic, Guide, Logging, Sink, Solver, Space, Walk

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


def at_root(formula: Formula, clock: Clock) -> tuple[Space, Solver]:
    """For a search that writes no proof."""
    space = Space(formula.variables, formula.clauses, by_content=True, shown=formula.shown)
    return space, Solver(space, Logging.NONE, clock.tick)


def assembled(
    space: Space,
    solver: Solver,
    guide: Guide,
    sink: Sink,
    arithmetic: Arithmetic,
    clock: Clock,
    *,
    cache_bytes: int = UNLIMITED,
    drops: bool = False,
    winds_up: bool = False,
) -> Walk:
    """It `drops` blocked clauses. If it `winds_up`, it leaves the rest unknown once the clock says so."""
    if drops:
        guide.drop_blocked(space)
    return Walk(space, solver, guide, sink, arithmetic, cache_bytes, ticker(clock, winds_up=winds_up))


def ticker(clock: Clock, *, winds_up: bool) -> Callable[[], bool]:
    """Polls the clock, and says whether to wind up."""

    def tick() -> bool:
        clock.tick()
        return winds_up and clock.winding_up

    return tick
