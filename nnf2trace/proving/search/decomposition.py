"""Tree decompositions of a graph. Work limits their search, and not time, so each run finds the same."""

from collections.abc import Sequence
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.foreign import awaited
from nnf2trace.proving.native._search import EliminationTree, Graph
from nnf2trace.proving.search.walk import ticker

_WIDEST = 1000  # of no use to anyone, and its bags alone could fill the memory
_FILL_WORK = 4  # goatd's min-fill takes up to that many times the work of the order by degree
_SLIGHT_MASS = 9  # such a search is over before goatd is loaded


class Forest(NamedTuple):
    bags: list[list[int]]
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


class Decomposition(NamedTuple):
    """Of a graph whose vertices are places in `variables`."""

    variables: Sequence[int]
    graph: Graph
    tree: EliminationTree

    def forest(self) -> Forest:
        """With no bag if it is far too wide."""
        bags, edges = self.tree.decomposition() if self.tree.width <= _WIDEST else ([], [])
        return _forest([[self.variables[place] for place in bag] for bag in bags], edges)

    def order(self) -> list[int]:
        """In which it eliminates the variables."""
        return [self.variables[place] for place in self.tree.order]

    def narrowed(self, work: int, clock: Clock) -> "Decomposition":
        """Of no more mass. Most of the work goes to shaking up the wide part, and the rest to polishing all."""
        graph, tree, must_stop = self.graph, self.tree, ticker(clock, winds_up=True)
        for share, light, first, last in (0.75, min(10, tree.width // 3), 6, 0.5), (0.25, 2, 0.6, 0.1):
            order = graph.annealed(tree, int(share * work), light, first, last, must_stop)
            tree = EliminationTree(graph, order)
        return self._replace(tree=tree)


def decompose(graph: Graph, variables: Sequence[int], work: int, clock: Clock) -> Decomposition | None:
    """By the better of two greedy orders, or without goatd by one. None if the graph is too wide for the work."""
    if (found := graph.by_degree(work, clock.tick)) is None:
        return None
    trees = [EliminationTree(graph, found[0])]
    if trees[0].mass > _SLIGHT_MASS and _FILL_WORK * found[1] <= work and find_spec("goatd"):
        trees.append(EliminationTree(graph, _by_fill(graph, clock)))
    return Decomposition(variables, graph, min(trees, key=lambda tree: tree.mass))


def eliminating(graph: Graph, variables: Sequence[int], order: Sequence[int]) -> Decomposition:
    """The order may have other variables too. Those that it lacks go first."""
    rank = {x: rank for rank, x in enumerate(order)}
    places = sorted(range(len(variables)), key=lambda place: rank.get(variables[place], -1))
    return Decomposition(variables, graph, EliminationTree(graph, places))


def _by_fill(graph: Graph, clock: Clock) -> list[int]:
    import goatd

    try:
        found = awaited(
            partial(goatd.decompose, goatd.Graph(len(graph), graph.edges()), order="minfill"), clock
        )
    except goatd.Error as error:
        raise InputError(f"goatd cannot decompose the formula's graph: {error}") from None
    forest = _forest(found.bags, found.edges)
    downwards: dict[int, int | None] = {}
    for root in range(len(forest.bags)):
        if root not in downwards:
            downwards |= forest.tree(root)
    return [*dict.fromkeys(vertex for bag in downwards for vertex in forest.bags[bag])][::-1]


def _forest(bags: list[list[int]], edges: list[tuple[int, int]]) -> Forest:
    neighbours: list[list[int]] = [[] for _ in bags]
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    return Forest(bags, neighbours)
