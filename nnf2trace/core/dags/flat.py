"""A DAG as a few arrays, which take about as much memory as its file."""

from array import array
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from nnf2trace.core.dags.nodes import Kind, Node, in_pairs

Column: TypeAlias = "array[int]"
KINDS = tuple(Kind)


class FlatDag(NamedTuple):
    """Nodes are known by position: children first, and the root last.

    Each `starts` has one entry more than it has owners, so owner i has items starts[i] up to starts[i + 1].
    """

    kinds: Column  # as places in KINDS
    names: Column
    lines: Column  # 0 for none
    arc_starts: Column
    children: Column  # by arc
    literal_starts: Column  # by arc
    literals: Column
    own_starts: Column
    own: Column  # a conjunction's literals, or a kernel's equivalences one after the other

    def kind(self, node: int) -> Kind:
        return KINDS[self.kinds[node]]

    def has(self, kind: Kind) -> bool:
        return KINDS.index(kind) in self.kinds.tobytes()

    def arcs(self, node: int) -> range:
        return range(self.arc_starts[node], self.arc_starts[node + 1])

    def along(self, arc: int) -> Column:
        return self.literals[self.literal_starts[arc] : self.literal_starts[arc + 1]]

    def owned(self, node: int) -> Column:
        return self.own[self.own_starts[node] : self.own_starts[node + 1]]

    def node(self, position: int) -> Node:
        arcs = [(tuple(self.along(arc)), self.names[self.children[arc]]) for arc in self.arcs(position)]
        kind, line, own = self.kind(position), self.lines[position] or None, self.owned(position)
        if kind is Kind.KERNELIZED:
            return Node(kind, arcs, line, (), in_pairs(own))
        return Node(kind, arcs, line, tuple(own))


def flattened(nodes: Mapping[int, Node]) -> FlatDag:
    """Raises KeyError for a child that does not come before its parent."""
    flat = FlatDag(array("B"), *(array("i") for _ in FlatDag._fields[1:]))
    for starts in flat.arc_starts, flat.literal_starts, flat.own_starts:
        starts.append(0)
    positions: dict[int, int] = {}
    for name, node in nodes.items():
        for literals, child in node.arcs:
            flat.children.append(positions[child])
            flat.literals.extend(literals)
            flat.literal_starts.append(len(flat.literals))
        for literals in node.equivalences if node.kind is Kind.KERNELIZED else [node.literals]:
            flat.own.extend(literals)
        positions[name] = len(flat.names)
        flat.kinds.append(KINDS.index(node.kind))
        flat.names.append(name)
        flat.lines.append(node.line or 0)
        flat.arc_starts.append(len(flat.children))
        flat.own_starts.append(len(flat.own))
    return flat
