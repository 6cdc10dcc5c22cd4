"""A DAG's size and form, read off its arrays."""

from array import array
from collections import Counter
from collections.abc import Container

from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.core.dags.nodes import Kind
from nnf2trace.core.runtime.clock import Clock


def kinds(flat: FlatDag, undecided: Container[int] = ()) -> dict[str, int]:
    """How many nodes there are of each kind, the commonest first."""

    def word(node: int) -> str:
        kind = flat.kind(node)
        if node in undecided:
            return "disjunction"
        if flat.arcs(node) or kind in (Kind.KNOWN, Kind.UNKNOWN):
            return kind.value
        return "literal" if flat.owned(node) else "false" if kind is Kind.DECISION else "true"

    return dict(Counter(map(word, range(len(flat.names)))).most_common())


def equivalences(flat: FlatDag) -> int:
    nodes = range(len(flat.names) * flat.has(Kind.KERNELIZED))
    return sum(len(flat.owned(node)) // 2 for node in nodes if flat.kind(node) is Kind.KERNELIZED)


def depth(flat: FlatDag, clock: Clock) -> int:
    depths = array("i")
    for node in range(len(flat.names)):
        clock.tick()
        depths.append(max([depths[flat.children[arc]] + 1 for arc in flat.arcs(node)], default=0))
    return depths[-1]
