"""Tree decompositions of a graph, from goatd."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.foreign import awaited
from nnf2trace.proving.strategies import USUAL, Patience

_WIDEST = 1000  # of no use to anyone, and its bags alone could fill the memory
_ORDERS = ("mindegree", "minfill")
_SHARE = 0.2  # of the time that is left, for all orders together


class Decomposition(NamedTuple):
    """A forest of bags."""

    width: int
    bags: list[list[int]]  # none if it is far too wide
    neighbours: list[list[int]]

    def tree(self, root: int, without: set[int] | frozenset[int] = frozenset()) -> dict[int, int | None]:
        """The parent of each bag that the root reaches, breadth first."""
        parents: dict[int, int | None] = {root: None}
        queue = [root]
        for bag in queue:
            for other in self.neighbours[bag]:
                if other not in parents and other not in without:
                    parents[other] = bag
                    queue.append(other)
        return parents


def centroid(parents: dict[int, int | None]) -> int:
    """The bag of a tree without which no piece has more than half of the bags."""
    below = dict.fromkeys(parents, 1)
    for bag, parent in reversed(parents.items()):
        if 2 * below[bag] > len(parents) or parent is None:
            break
        below[parent] += below[bag]
    return bag


def decompose(
    edges: Sequence[tuple[int, int]], variables: Sequence[int], clock: Clock, patience: Patience = USUAL
) -> Decomposition:
    """The narrower of two greedy orders, or the best that goatd's portfolio finds.

    Edges are between places in `variables`. The greedy orders repeat, unless one runs out of time.
    """
    import goatd

    graph = goatd.Graph(len(variables), edges)
    # The budget is a soft one: goatd stops an order for good only at twice as much.
    orders = ("portfolio",) if patience.portfolio else _ORDERS
    seconds = min(patience.portfolio or patience.greedy, _SHARE * clock.deadline.left / (2 * len(orders)))
    budget = None if patience.repeats else max(1, round(1000 * seconds))
    found: list[goatd.TreeDecomposition] = []
    for order in orders:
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
    bags = [[variables[i] for i in bag] for bag in best.bags]
    neighbours: list[list[int]] = [[] for _ in bags]
    for a, b in best.edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    return Decomposition(best.treewidth, bags, neighbours)
