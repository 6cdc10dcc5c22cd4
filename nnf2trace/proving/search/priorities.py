"""What a search starts from: the root's parts, and priorities for their variables."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Component, Solver, Space
from nnf2trace.proving.search.decomposition import Decomposition, centroid, decompose
from nnf2trace.proving.strategies import USUAL, Patience, Size

_CLIQUE = 64  # for a heuristic, a longer clause may as well be a path
_MOST_EDGES = 1_000_000
_MOST_UNTIMED_EDGES = 150_000
_SECONDS_PER_EDGE = 2e-5  # with less time left than this, the search goes without
_FEWEST_VARIABLES = 8
# Up to this width, following the decomposition is sure to end in reasonable time, so it outweighs the other scores.
_NARROW, _STRICT = 24, 1000
_LONG = 32  # a tree with this many bags for each row of a bag's table is cut in half, and not peeled


class Priorities(NamedTuple):
    of: list[float]  # by variable
    size: Size


def in_order(variables: int, order: Sequence[int]) -> Priorities:
    """Far enough apart to outweigh the other scores."""
    priority = [0.0] * (variables + 1)
    for place, variable in enumerate(reversed(order), 1):
        priority[variable] = _STRICT * place
    return Priorities(priority, Size(len(order), math.inf))


def parts_left(space: Space, solver: Solver) -> list[Component]:
    """Of the formula, under the solver's path."""
    return [] if solver.inconsistent else space.split(space.whole, solver.implied(space.whole))[0]


def root_priorities(
    variables: int, space: Space, solver: Solver, clock: Clock, patience: Patience = USUAL
) -> Priorities:
    """A bonus for the variables near the root of a tree decomposition, the larger the narrower that is.

    This is as in SharpSAT-TD. The solver must be at the root, so that what it implies there can be left out.
    """
    with clock.stage("decomposing"):
        priorities = _priorities(variables, space, solver, clock, patience)
        left, width = priorities.size
        decomposed = f"a tree decomposition of width {width}" if width < math.inf else "no tree decomposition"
        clock.report.say(f"{left:,} variables are left to decide, with {decomposed}")
    return priorities


def _priorities(variables: int, space: Space, solver: Solver, clock: Clock, patience: Patience) -> Priorities:
    clock.tick()
    priority = [0.0] * (variables + 1)
    if solver.inconsistent or clock.winding_up:
        return Priorities(priority, Size(0, math.inf))
    parts = parts_left(space, solver)
    parts = [part for part in parts if len(part.variables) >= _FEWEST_VARIABLES and len(part.clauses) > 1]
    if not parts:
        return Priorities(priority, Size(0, 0))
    most = (
        _MOST_UNTIMED_EDGES
        if patience.repeats
        else int(min(_MOST_EDGES, clock.deadline.left / _SECONDS_PER_EDGE))
    )
    edges = space.edges(parts, _CLIQUE, most)
    used = [x for part in parts for x in part.variables.members()]
    if edges is None:
        return Priorities(priority, Size(len(used), math.inf))
    forest = decompose(edges, used, clock, patience)
    placed: set[int] = set()
    for start in range(len(forest.bags)):
        if start not in placed:
            tree = forest.tree(start)
            width = max(1, max(len(forest.bags[bag]) for bag in tree) - 1)
            levels = _levels(forest, start, _LONG << width, placed, clock)
            deepest = max([1, *levels.values()])
            weight = min(1e7, 100 * math.exp(min(20, len(levels) / width)) / max(1, len(levels)))
            if width <= _NARROW:
                weight = max(weight, _STRICT)
            for variable, level in levels.items():
                priority[variable] = weight * (deepest - level) / deepest
    return Priorities(priority, Size(len(used), forest.width))


def _levels(forest: Decomposition, start: int, long: int, placed: set[int], clock: Clock) -> dict[int, int]:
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
