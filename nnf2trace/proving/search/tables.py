"""Tables along a tree decomposition, which guess where the models are. See proving/native/search/join_graph.hpp."""

from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import ln
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.proving.native._search import Brancher, JoinGraph
from nnf2trace.proving.search.decomposition import Decomposition
from nnf2trace.proving.search.priorities import downwards, size_of
from nnf2trace.proving.search.walk import at_root

_FEWEST_VARIABLES = 60  # in a smaller formula, any guess will do
_VARIABLES_PER_WIDTH = 3  # in a denser one, such as a puzzle, tables know too little
_WORK = 3_000_000  # for a sweep
_MOST_SWEEPS = 60
_SUREST = 1e6


def suit(decomposition: Decomposition) -> bool:
    size = size_of(decomposition)
    return size.variables >= max(_FEWEST_VARIABLES, _VARIABLES_PER_WIDTH * size.width)


class Tables:
    def __init__(
        self, formula: Formula, brancher: Brancher, decomposition: Decomposition, clock: Clock
    ) -> None:
        """The brancher's solver must be at the root. They read its values from then on."""
        depth = {x: depth for depth, x in enumerate(downwards(decomposition, clock))}
        self.order = sorted(
            range(1, formula.variables + 1), key=lambda x: (formula.shows(x), -depth.get(x, len(depth)))
        )
        weights, odds = IntegerWeights.shown_in(formula).of, [0.0] * (formula.variables + 1)
        for x in filter((0).__lt__, weights):
            odds[x] = max(-_SUREST, ln(weights[x])) - max(-_SUREST, ln(weights[-x]))
        self._graph = graph = JoinGraph(brancher, self.order, odds, _WORK, clock.tick)
        self.is_exact, self.last, self.marginal = graph.is_exact, graph.last, graph.marginal
        self._sweeps_left = _MOST_SWEEPS
        self._brancher, self._spent = brancher, 0
        self.refine()

    def refine_up_to(self, effort: int) -> None:
        """For all calls together."""
        before = self._brancher.effort - self._spent
        while self._spent < effort and self.refine():
            self._spent = self._brancher.effort - before

    def refine(self) -> bool:
        """False if they stay as they are. Around loops they may never settle, and each sweep is then another guess."""
        if not self._sweeps_left:
            return False
        self._sweeps_left = self._sweeps_left - 1 if self._graph.sweep() else 0
        return True


def heavy_literals(formula: Formula, decomposition: Decomposition, seconds: float, clock: Clock) -> list[int]:
    """For each variable in turn, the side that seems to have more models. The tables improve for about that long."""
    deadline, (space, solver) = clock.deadline, at_root(formula, clock)
    end = deadline.elapsed + seconds
    tables = Tables(
        formula, Brancher(space, solver, [0] * (formula.variables + 1), kernels=False), decomposition, clock
    )
    while deadline.elapsed < end and tables.refine():
        pass
    for x in reversed(tables.order):
        clock.tick()
        likelier = x if tables.marginal(x) > 0.5 else -x
        for literal in (likelier, -likelier):
            solver.push(literal)
            if not solver.inconsistent:
                break
            solver.pop()
    return solver.implied(space.whole)
