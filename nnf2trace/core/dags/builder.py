"""Builds a DAG bottom up, with each distinct node once."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Arc, Equivalence, Kind, Node
from nnf2trace.core.formula import Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run


class Builder:
    def __init__(self) -> None:
        self.nodes: dict[int, Node] = {}
        self._names: dict[Hashable, int] = {}
        self.false = self.add(Kind.DECISION)
        self.true = self.add(Kind.DECOMPOSED)

    def add(self, kind: Kind, arcs: tuple[Arc, ...] = (), equivalences: tuple[Equivalence, ...] = ()) -> int:
        fresh = len(self.nodes)
        name = self._names.setdefault((kind is Kind.DECISION, arcs, equivalences), fresh)
        if name == fresh:
            self.nodes[name] = Node(kind, arcs, None, (), equivalences)
        return name

    def conjunction(self, children: Iterable[int]) -> int:
        needed = sorted(child for child in children if child != self.true)
        if len(needed) > 1 and needed[0] != self.false:
            return self.add(Kind.DECOMPOSED, tuple([((), child) for child in needed]))
        return needed[0] if needed else self.true

    def decision(self, *arcs: Arc) -> int:
        """Of two arcs with opposite literals, or of one, which only adds its literals."""
        live = tuple([arc for arc in arcs if arc[1] != self.false])
        if live and len(live[0][0]) == len(live) - 1 == len(live[-1][0]) and live[0][1] == live[-1][1]:
            return live[0][1]  # one arc with no literal, or two that differ only in the decision
        return self.add(Kind.DECISION, live)

    def tree(self, cases: Sequence[Arc], clock: Clock) -> int:
        """The disjunction of arcs whose literals exclude each other in pairs, as decisions."""

        def grow(cases: Sequence[Arc], decision: Literals) -> Recursive[Arc]:
            clock.tick()
            if len(cases) < 2:
                return (decision + cases[0][0], cases[0][1]) if cases else (decision, self.false)
            times = Counter(chain.from_iterable(literals for literals, _ in cases))
            common = tuple([literal for literal in cases[0][0] if times[literal] == len(cases)])
            _, x = max((times[x] + times[-x], x) for x in times if x > 0 and -x in times)
            taken = {*common, x, -x}
            arcs = []
            for literal in (-x, x):
                side = [
                    (tuple([y for y in own if y not in taken]), child)
                    for own, child in cases
                    if -literal not in own
                ]
                arcs.append((yield grow(side, (literal,))))
            return decision + common, self.decision(*arcs)

        return self.decision(run(grow(cases, ())))

    def kernel(self, core: int, equivalences: Sequence[Equivalence]) -> int:
        if core == self.false or not equivalences:
            return core
        return self.add(Kind.KERNELIZED, (((), core),), tuple(equivalences))

    def dag(self, root: int, format: str, variables: int) -> Dag:
        return Dag(reachable(self.nodes, root), format, variables)


def reachable(nodes: dict[int, Node], root: int) -> dict[int, Node]:
    """Of nodes that are listed children first."""
    reached = {root}
    for name, node in reversed(nodes.items()):
        if name in reached:
            reached.update([child for _, child in node.arcs])
    return {name: node for name, node in nodes.items() if name in reached}
