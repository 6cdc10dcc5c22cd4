"""Ever better relaxations: each rung counts larger blocks exactly, and drops the clauses between them.

A unit of effort takes about 10 ns.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from nnf2trace.core import numbers
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.proving.native._search import Logging, Solver, Space
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.support import independent_support
from nnf2trace.proving.relaxation.blocks import Blocks, worths
from nnf2trace.proving.search.counter import Counter

_FIRST_EFFORT, _LAST_EFFORT = 20_000, 2_000_000_000  # for one block
_FIRST_SIZE = 16
_STEP_EFFORT, _BLOCK_EFFORT = 40, 20_000  # what Python costs
_DECOMPOSING_EFFORT = 300_000  # a block with less is counted without a tree decomposition
_CACHE_BYTES = 2**26


class Relaxation(NamedTuple):
    """Take the steps, which lead to the reduction, and drop some of its clauses."""

    upper: Fraction  # on the weighted count before the steps
    steps: bytes
    reduction: Reduction
    dropped: list[int]  # by position


class _Ladder:
    def __init__(self, reduction: Reduction, steps: bytes, clock: Clock) -> None:
        formula = reduction.formula
        self._reduction, self._steps, self._clock = reduction, steps, clock
        self._weights = IntegerWeights.shown_in(formula)
        # The clauses that unit propagation satisfies all stay, and so it gives the same literals again.
        space = Space(formula.variables, formula.clauses, by_content=False, shown=formula.shown)
        solver = Solver(space, Logging.NONE, clock.tick)
        self._literals = true = set(solver.implied(space.whole))
        self._clauses: dict[int, Literals] = {}
        for position, clause in enumerate(formula.clauses):
            clock.tick()
            left = {literal for literal in clause if -literal not in true}
            if left and true.isdisjoint(left) and not any(-literal in left for literal in left):
                self._clauses[position] = tuple(sorted(left))
        self._scopes = {position: tuple(map(abs, clause)) for position, clause in self._clauses.items()}
        self._worths = worths(self._clauses)
        self._size = _FIRST_SIZE

    def climb(self, effort: int) -> Generator[int, None, Relaxation]:
        """One rung, with that much for each block. It pauses with the effort since its last pause."""
        blocks, counted = Blocks(self._scopes, self._worths, self._clock), 0
        shown = self._weights.shown
        dropped, values = set(self._clauses), []
        free = set(range(1, self._reduction.formula.variables + 1)).difference(map(abs, self._literals))
        while (seed := blocks.seed()) is not None:
            growth, value = list(islice(blocks.grow(seed), self._size)), None
            while value is None:
                block = _best_cut(growth)
                kept = blocks.within(block) if shown is None or shown & block else []
                value, spent = self._count(block, kept, effort)
                if value is None:
                    self._size = max(1, 3 * len(block) // 4)
                    del growth[self._size :]
                elif 4 * spent < effort and len(growth) == self._size:
                    self._size += 1 + self._size // 4
                yield _BLOCK_EFFORT + spent + _STEP_EFFORT * (blocks.steps - counted)
                counted = blocks.steps
            blocks.take(block)
            free -= block
            dropped.difference_update(kept)
            values.append(value)
        self._size += self._size // 3
        total = self._weights.branch(self._literals, list(free), values)
        upper = Fraction(total, self._weights.denominator) * numbers.real(self._reduction.factor)
        return Relaxation(upper, self._steps, self._reduction, sorted(dropped))

    def _count(self, block: set[int], kept: list[int], effort: int) -> tuple[int | None, int]:
        """None if the effort runs out; and what was spent."""
        shown = self._weights.shown
        if not kept:
            return self._weights.total(list(block)), 0
        # With variables of its own, a block costs nothing for the size of the formula.
        names = {sign * x: sign * i for i, x in enumerate(sorted(block), 1) for sign in (1, -1)}
        own = Formula(
            len(block),
            [tuple([names[literal] for literal in self._clauses[position]]) for position in kept],
            shown=None if shown is None else frozenset(names[x] for x in block & shown),
        )
        weights = {name: self._weights.of[x] for x, name in names.items() if x in self._weights.of}
        decomposes = effort >= _DECOMPOSING_EFFORT
        counter = Counter.of(own, weights, _CACHE_BYTES, self._clock, decomposes=decomposes)
        return counter.count(None, effort), counter.effort + 4 * _STEP_EFFORT * len(kept) * decomposes


def _best_cut(growth: list[tuple[int, float]]) -> set[int]:
    """Of the blocks that are at least half as large, that which cuts the fewest clauses for its size."""
    size = min(range(len(growth), len(growth) // 2, -1), key=lambda size: growth[size - 1][1] / size)
    return {x for x, _ in growth[:size]}


class Relaxer:
    """Climbs two ladders in turn. On one the defined variables are hidden, or a broken gate would count twice."""

    def __init__(self, reduction: Reduction, clock: Clock, *, logs: bool = False) -> None:
        """The bounds are on the reduction's own formula. With `logs` a relaxation has its steps."""
        self.found: list[Relaxation] = []  # each is better than the one before
        self._work = self._climb(replace(reduction, factor=Fraction(1), steps=()), logs, clock)
        self._credit = 0

    def advance(self, effort: int) -> None:
        self._credit += effort
        while self._credit > 0 and (spent := next(self._work, None)) is not None:
            self._credit -= spent

    def _climb(self, reduction: Reduction, logs: bool, clock: Clock) -> Iterator[int]:
        yield 2 * _STEP_EFFORT * sum(map(len, reduction.formula.clauses))  # so a large formula waits its turn
        ladders, effort = [_Ladder(reduction, b"", clock)], _FIRST_EFFORT
        while effort < _LAST_EFFORT:
            for ladder in ladders:
                found = yield from ladder.climb(effort)
                if not self.found or found.upper < self.found[-1].upper:
                    self.found.append(found)
                if not found.dropped:
                    return
                if effort == _FIRST_EFFORT and len(ladders) == 1:
                    steps: list[bytes] = []
                    if support := (
                        yield from independent_support(reduction, steps.append if logs else None, clock)
                    ):
                        ladders.append(_Ladder(support, b"".join(steps), clock))
            effort *= 4
