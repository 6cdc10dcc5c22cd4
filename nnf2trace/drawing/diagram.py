"""What the pictures of fault trees and of feature models share: a tree that is cut to size, and its DOT."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import pydot

from nnf2trace.drawing.sketch import FONT, quoted, quoted_style

T = TypeVar("T")

_WIDEST = 8  # children that are drawn of one node, unless the whole tree fits
_NODES_PER_CHILD = 5  # with more room, a node shows more


@dataclass(eq=False)
class Place(Generic[T]):
    """Where an item is drawn. An item that several share has a place under each, and its children at the first."""

    item: T
    children: list["Place[T]"] = field(default_factory=list)
    left_out: int = 0  # of its children
    is_repeat: bool = False


def cut(root: T, children_of: Callable[[T], Sequence[T]], most: int) -> list[Place[T]]:
    """At most that many places, breadth first."""
    places = _cut(root, children_of, most, most)
    if any(place.left_out for place in places):
        return _cut(root, children_of, most, max(_WIDEST, most // _NODES_PER_CHILD))
    return places


def _cut(root: T, children_of: Callable[[T], Sequence[T]], most: int, widest: int) -> list[Place[T]]:
    places = [Place(root)]
    waiting, unfolded = deque(places), set[T]()
    while waiting:
        place = waiting.popleft()
        children = children_of(place.item)
        if place.item in unfolded:
            place.is_repeat = True
            continue
        room = most - len(places)
        if min(widest, len(children)) <= room or place is places[0]:
            place.children = [Place(child) for child in children[: min(widest, room)]]
        place.left_out = len(children) - len(place.children)
        if place.children:
            unfolded.add(place.item)
        places += place.children
        waiting += place.children
    return places


class Diagram:
    def __init__(self, **layout: str) -> None:
        self._graph = pydot.Dot(
            "nnf2trace", graph_type="digraph", fontname=FONT, fontsize="11", ordering="out"
        )
        for name, value in layout.items():
            self._graph.set(name, value)
        self._graph.set_node_defaults(
            fontname=FONT, fontsize="11", margin="0.08,0.05", width="0.3", height="0.3"
        )
        self._graph.set_edge_defaults(arrowhead="none")
        self._nodes = 0
        self._legend: dict[str, None] = {}

    def node(self, label: str, legend: str = "", **style: str) -> str:
        self._nodes += 1
        self._graph.add_node(pydot.Node(f"n{self._nodes}", None, label=quoted(label), **quoted_style(style)))
        self.explain(legend)
        return f"n{self._nodes}"

    def edge(self, tail: str, head: str, legend: str = "", **style: str) -> None:
        self._graph.add_edge(pydot.Edge(tail, head, None, **quoted_style(style)))
        self.explain(legend)

    def explain(self, legend: str) -> None:
        self._legend |= dict.fromkeys(filter(None, [legend]))

    def source(self, caption: Sequence[str]) -> str:
        self._graph.set("label", quoted("\n".join(["", *caption, "", *sorted(self._legend), ""]), "\\l"))
        self._graph.set("labelloc", "b")
        self._graph.set("labeljust", "l")
        return self._graph.to_string()
