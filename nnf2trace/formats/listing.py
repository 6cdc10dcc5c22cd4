"""A stated number of nodes as objects, children first and the root last."""

from nnf2trace.core.dags.builder import reachable
from nnf2trace.core.dags.nodes import Node
from nnf2trace.formats.flat_reader import CAUSES, require_stated
from nnf2trace.formats.source import Source


class Listing:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes: dict[int, Node] = {}
        self._stated = 0
        self._header_line: int | None = None

    def header(self, line: int, nodes: int) -> None:
        if self._header_line:
            raise self.source.error(CAUSES["header"].format(self._header_line), line)
        self._stated, self._header_line = nodes, line

    def add(self, name: int, node: Node) -> None:
        nodes = self.nodes
        if name in nodes:
            raise self.source.error(CAUSES["defined"].format(name, nodes[name].line), node.line)
        for _, child in node.arcs:
            if child not in nodes:
                raise self.source.error(CAUSES["late child"].format(child, name), node.line)
        nodes[name] = node

    def finished(self) -> dict[int, Node]:
        """The nodes that the last one reaches."""
        require_stated(self.source, len(self.nodes), self._stated, self._header_line)
        return reachable(self.nodes, next(reversed(self.nodes)))
