"""What the formats share that list a stated number of nodes, children first and the root last."""

from nnf2trace.formats.source import Source
from nnf2trace.model.builder import reachable
from nnf2trace.model.dag import Node


class Listing:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes: dict[int, Node] = {}
        self._stated: int | None = None
        self._header_line: int | None = None

    def header(self, line: int, nodes: int) -> None:
        if self._header_line:
            raise self.source.error(f"there is already a header on line {self._header_line}", line)
        self._stated, self._header_line = nodes, line

    def add(self, name: int, node: Node) -> None:
        nodes = self.nodes
        if name in nodes:
            raise self.source.error(f"node {name} is already defined on line {nodes[name].line}", node.line)
        for _, child in node.arcs:
            if child not in nodes:
                raise self.source.error(f"node {child} is not defined before its parent {name}", node.line)
        nodes[name] = node

    def finished(self) -> dict[int, Node]:
        """The nodes that the last one reaches."""
        found, stated = len(self.nodes), self._stated
        if stated is None:
            raise self.source.error("the header with the number of nodes is missing")
        if found != stated:
            guess = "; is it cut short?" if found < stated else ""
            raise self.source.error(f"the file has {found} of {stated} nodes{guess}", self._header_line)
        if not found:
            raise self.source.error("the file has no nodes", self._header_line)
        return reachable(self.nodes, next(reversed(self.nodes)))
