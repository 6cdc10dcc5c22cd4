"""Tree decompositions of a formula's primal graph, from goatd."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise

from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.errors import InputError
from nnf2trace.runtime.foreign import awaited

_CLIQUE = 64  # for a heuristic, a longer clause may as well be a path
_MOST_EDGES = 1_000_000
_WIDEST = 1000  # of no use to anyone, and its bags alone could fill the memory
_ORDERS = ("mindegree", "minfill")
_MILLISECONDS = 1000
_SHARE = 0.2  # of the time that is left, for all orders together


@dataclass(frozen=True)
class Decomposition:
    """Parents come before their children, and the root, which has no parent, is at the centre."""

    width: int
    bags: list[list[int]]  # none if it is far too wide
    parents: list[int | None]


def decompose(edges: set[tuple[int, int]], variables: Sequence[int], clock: Clock) -> Decomposition:
    """The narrower of two greedy orders. The same graph gives the same tree, unless an order runs out of time."""
    import goatd

    index = {variable: i for i, variable in enumerate(variables)}
    graph = goatd.Graph(len(index), [(index[a], index[b]) for a, b in sorted(edges)])
    # The budget is a soft one: goatd stops an order for good only at twice as much.
    milliseconds = 1000 * _SHARE * max(0, clock.timeout - clock.elapsed) / (2 * len(_ORDERS))
    budget = max(1, round(min(_MILLISECONDS, milliseconds)))
    found: list[goatd.TreeDecomposition] = []
    for order in _ORDERS:
        if not found or found[0].treewidth <= _WIDEST:
            try:
                found.insert(
                    0, awaited(partial(goatd.decompose, graph, order=order, budget_ms=budget), clock)
                )
            except goatd.Error as error:
                raise InputError(f"goatd cannot decompose the formula's graph: {error}") from None
    best = min(found, key=lambda tree: tree.treewidth)
    if best.treewidth > _WIDEST:
        return Decomposition(best.treewidth, [], [])
    return Decomposition(
        best.treewidth, *_rooted([[variables[i] for i in bag] for bag in best.bags], best.edges)
    )


def _rooted(
    bags: list[list[int]], edges: Sequence[tuple[int, int]]
) -> tuple[list[list[int]], list[int | None]]:
    neighbours = defaultdict(list)
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)

    def tree(root: int) -> dict[int, int | None]:
        parents: dict[int, int | None] = {root: None}
        queue = [root]
        for bag in queue:
            for other in neighbours[bag]:
                if other not in parents:
                    parents[other] = bag
                    queue.append(other)
        return parents

    forest: dict[int, int | None] = {}
    for start in range(len(bags)):
        if start not in forest:
            parents = tree(start)
            below = dict.fromkeys(parents, 1)
            for bag, parent in reversed(parents.items()):
                if 2 * below[bag] > len(parents) or parent is None:
                    break
                below[parent] += below[bag]
            forest |= tree(bag)
    place = {bag: i for i, bag in enumerate(forest)}
    return [bags[bag] for bag in forest], [None if p is None else place[p] for p in forest.values()]


def priorities(variables: int, clauses: Sequence[Sequence[int]], clock: Clock) -> list[float]:
    """A bonus for the variables near the root, the larger the narrower the tree (as in SharpSAT-TD)."""
    priority = [0.0] * (variables + 1)
    edges: set[tuple[int, int]] = set()
    for clause in clauses:
        own = sorted(map(abs, clause))
        edges.update(combinations(own, 2) if len(own) <= _CLIQUE else pairwise(own))
        if len(edges) > _MOST_EDGES:
            return priority
    used = sorted({variable for edge in edges for variable in edge})
    if len(used) < 8:
        return priority
    tree = decompose(edges, used, clock)
    level: dict[int, int] = {}
    depths: list[int] = []
    for bag, parent in zip(tree.bags, tree.parents, strict=True):
        new = [variable for variable in bag if variable not in level]
        depths.append((0 if parent is None else depths[parent]) + bool(new))
        level.update(dict.fromkeys(new, depths[-1]))
    deepest = max(depths, default=0)
    weight = min(1e7, 100 * math.exp(min(20, len(used) / max(1, tree.width))) / len(used))
    for variable, depth in level.items():
        priority[variable] = weight * (deepest - depth) / deepest
    return priority
