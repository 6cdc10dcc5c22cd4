"""Cutting the top of a search into cubes."""

from collections import deque

from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Brancher
from nnf2trace.proving.search.priorities import parts_left, root_priorities
from nnf2trace.proving.search.walk import at_root


def cut(formula: Formula, wanted: int, clock: Clock) -> list[Literals]:
    """The leaves of a search tree that is grown breadth first, each time in the largest part."""
    space, solver = at_root(formula, clock)
    brancher = Brancher(
        space, solver, root_priorities(formula.variables, space, solver, clock).of, kernels=False
    )
    growing: deque[Literals] = deque([()])
    trivial: list[Literals] = []
    while growing and len(growing) < wanted and len(trivial) < 4 * wanted:
        cube = growing.popleft()
        for literal in cube:
            solver.push(literal)
        parts = parts_left(space, solver)
        largest = max(parts, key=lambda part: len(space.shown(part.variables)), default=None)
        if largest and space.shown(largest.variables):
            x, _ = brancher.choose(largest)
            growing += [(*cube, -x), (*cube, x)]
        else:
            trivial.append(cube)
        for _ in cube:
            solver.pop()
    return [*trivial, *growing]
