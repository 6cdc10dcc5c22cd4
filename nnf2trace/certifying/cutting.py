"""Cutting the top of a search into cubes."""

from heapq import heappop, heappush
from typing import NamedTuple

from nnf2trace.core.formula import Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.head_start import LONGEST_CUBE, Scouting
from nnf2trace.proving.native._search import Brancher, Logging, Solver, Space
from nnf2trace.proving.search.priorities import parts_left, root_priorities

# A guess at a cube's work, in bits: so many if all variables are left, less some for each literal of the cube.
_ALL_BITS, _LITERAL_BITS = 24, 0.5
_LIGHT_BITS = 4  # a cube that is this much lighter than the heaviest does not count as one
_MOST_CUBES = 3  # for each that is wanted
_DOMINANCE = (
    1.2  # both halves of a cube count its other parts, so the part that is cut must be clearly the largest
)


class _Leaf(NamedTuple):
    lightness: float
    cube: Literals
    variable: int  # to cut by, or 0


class Cutter:
    def __init__(self, scouting: Scouting, clock: Clock) -> None:
        formula, self._clock = scouting.formula, clock
        self._space = space = Space(
            formula.variables, formula.clauses, by_content=True, shown=scouting.cuttable
        )
        self._solver = solver = Solver(space, Logging.NONE, clock.tick)
        priorities = root_priorities(formula.variables, space, solver, clock, scouting.steering)
        self._brancher = Brancher(space, solver, priorities.of, kernels=False)
        self._all = max([1, *(len(part.variables) for part in parts_left(space, solver))])

    def cut(self, cube: Literals, wanted: int) -> list[Literals]:
        """Cubes that partition this one, the heaviest first. It is always the heaviest that is cut again."""
        growing, whole = [self._leaf(cube)], list[_Leaf]()
        while growing and len(growing) + len(whole) < _MOST_CUBES * wanted:
            light = growing[0].lightness + _LIGHT_BITS
            if sum(leaf.lightness < light for leaf in growing) >= wanted:
                break
            leaf = heappop(growing)
            if not leaf.variable:
                whole.append(leaf)
                continue
            for literal in (-leaf.variable, leaf.variable):
                heappush(growing, self._leaf((*leaf.cube, literal)))
        return [leaf.cube for leaf in sorted(growing + whole)]

    def _leaf(self, cube: Literals) -> _Leaf:
        space, solver = self._space, self._solver
        self._clock.tick()
        for literal in cube:
            solver.push(literal)
        parts = sorted(parts_left(space, solver), key=lambda part: -len(part.variables))
        largest, second, *_ = *(len(part.variables) for part in parts[:2]), 0, 0
        is_worth_it = largest > _DOMINANCE * second and len(cube) < LONGEST_CUBE
        x = self._brancher.choose(parts[0])[0] if is_worth_it and space.shown(parts[0].variables) else 0
        for _ in cube:
            solver.pop()
        return _Leaf(_LITERAL_BITS * len(cube) - _ALL_BITS * largest / self._all, cube, x)
