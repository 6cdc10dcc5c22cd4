"""What a search starts from: the root's parts, and priorities for their variables."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Component, Solver, Space
from nnf2trace.proving.search.decomposition import Decomposition, Forest, centroid, decompose, eliminating
from nnf2trace.proving.strategies import Size, Steering, Strategy

_CLIQUE = 64  # for a heuristic, a longer clause may as well be a path
_MOST_EDGES = 1_000_000
_WORK_PER_EDGE = 50
_FEWEST_VARIABLES = 8
_STRICT = 10_000  # outweighs the other scores
_LONG = 32  # a tree with this many bags for each row of a bag's table is cut in half, and not peeled


class Priorities(NamedTuple):
    of: list[float]  # by variable
    size: Size
    decomposition: Decomposition | None = None


def in_order(variables: int, order: Sequence[int]) -> Priorities:
    """Far enough apart to outweigh the other scores."""
    priority = [0.0] * (variables + 1)
    for place, variable in enumerate(reversed(order), 1):
        priority[variable] = _STRICT * place
    return Priorities(priority, Size(len(order)))


def parts_left(space: Space, solver: Solver) -> list[Component]:
    """Of the formula, under the solver's path."""
    return [] if solver.inconsistent else space.split(space.whole, solver.implied(space.whole))[0]


def root_priorities(
    variables: int, space: Space, solver: Solver, clock: Clock, steering: Steering | None = None
) -> Priorities:
    """By a tree decomposition. The solver must be at the root, so that what it implies there is left out."""
    with clock.stage("decomposing"):
        priorities = _priorities(variables, space, solver, clock, steering or Steering())
        left, width, *_ = priorities.size
        decomposed = f"a tree decomposition of width {width}" if width < math.inf else "no tree decomposition"
        clock.report.say(f"{left:,} variables are left to decide, with {decomposed}")
    return priorities


def narrowed(decomposition: Decomposition, work: int, clock: Clock) -> Decomposition:
    with clock.stage("decomposing"):
        decomposition = decomposition.narrowed(work, clock)
        clock.report.say(f"the narrowest tree decomposition so far has width {decomposition.tree.width}")
    return decomposition


def size_of(decomposition: Decomposition) -> Size:
    return Size(len(decomposition.variables), decomposition.tree.width, decomposition.tree.mass)


def _priorities(variables: int, space: Space, solver: Solver, clock: Clock, steering: Steering) -> Priorities:
    clock.tick()
    equal = [0.0] * (variables + 1)
    if solver.inconsistent or clock.winding_up:
        return Priorities(equal, Size(0))
    parts = parts_left(space, solver)
    parts = [part for part in parts if len(part.variables) >= _FEWEST_VARIABLES and len(part.clauses) > 1]
    if not parts:
        return Priorities(equal, Size(0, 0, 0))
    work = Strategy().work(clock.deadline) if steering.work is None or steering.order else steering.work
    graph = space.graph(parts, _CLIQUE, min(_MOST_EDGES, work // _WORK_PER_EDGE))
    used = [x for part in parts for x in part.variables.members()]
    decomposition = None
    if graph is not None:
        order = steering.order
        decomposition = eliminating(graph, used, order) if order else decompose(graph, used, work, clock)
    if decomposition is None:
        return Priorities(equal, Size(len(used)))
    return along(decomposition, variables, clock, insists=steering.insists)


def along(decomposition: Decomposition, variables: int, clock: Clock, *, insists: bool = False) -> Priorities:
    """A bonus for the variables near the root of each tree, as in SharpSAT-TD. See `Steering` for `insists`."""
    forest, priority = decomposition.forest(), [0.0] * (variables + 1)
    placed: set[int] = set()
    for start in range(len(forest.bags)):
        if start not in placed:
            tree = forest.tree(start)
            width = max(1, max(len(forest.bags[bag]) for bag in tree) - 1)
            levels = _levels(forest, start, _LONG << width, placed, clock)
            deepest = max([1, *levels.values()])
            weight = min(1e7, 100 * math.exp(min(20, len(levels) / width)) / max(1, len(levels)))
            size = Size(len(levels), width)
            step = _STRICT if size.is_followed(insists) else weight / deepest
            for variable, level in levels.items():
                priority[variable] = step * (deepest - level)
    size = size_of(decomposition)
    return Priorities(priority, size._replace(strict=size.is_followed(insists)), decomposition)


def downwards(decomposition: Decomposition, clock: Clock) -> list[int]:
    """The variables, each after those that a search along the decomposition decides before it."""
    forest, placed = decomposition.forest(), set[int]()
    long, levels = _LONG << min(_LONG, decomposition.tree.width), dict[int, int]()
    for start in range(len(forest.bags)):
        if start not in placed:
            levels |= _levels(forest, start, long, placed, clock)
    return sorted(decomposition.order(), key=lambda x: -levels.get(x, 0))[::-1]


def _levels(forest: Forest, start: int, long: int, placed: set[int], clock: Clock) -> dict[int, int]:
    """Each variable's depth below the centre of its tree.

    Peeling a long chain from its centre would split all the rest anew at each step, so that is halved first.
    """
    levels: dict[int, int] = {}
    pieces = [(start, 0)]
    while pieces:
        clock.tick()
        bag, above = pieces.pop()
        piece = forest.tree(bag, placed)
        centre = centroid(piece)
        depths: dict[int | None, int] = {None: above}
        for bag, parent in ({centre: None} if len(piece) > long else forest.tree(centre, placed)).items():
            new = [variable for variable in forest.bags[bag] if variable not in levels]
            depths[bag] = depths[parent] + bool(new)
            levels.update(dict.fromkeys(new, depths[bag]))
            placed.add(bag)
        pieces += [(other, depths[centre]) for other in forest.neighbours[centre] if other not in placed]
    return levels
