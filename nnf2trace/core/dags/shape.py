"""A DAG's size and form, read off its arrays."""

from collections import Counter

from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.core.dags.nodes import Kind
from nnf2trace.core.native._form import Census


def kinds(flat: FlatDag, undecided: int) -> dict[str, int]:
    """How many nodes there are of each kind, the commonest first. So many disjunctions are `undecided`."""
    found = Counter({"disjunction": undecided, Kind.DECISION.value: -undecided})
    for kind, (inner, literals, bare) in zip(Kind, Census(flat).nodes(), strict=True):
        is_leaf = kind in (Kind.KNOWN, Kind.UNKNOWN)
        found[kind.value] += inner
        found[kind.value if is_leaf else "literal"] += literals
        found[kind.value if is_leaf else "false" if kind is Kind.DECISION else "true"] += bare
    return dict((+found).most_common())


def equivalences(flat: FlatDag) -> int:
    nodes = range(len(flat.names) * flat.has(Kind.KERNELIZED))
    return sum(len(flat.owned(node)) // 2 for node in nodes if flat.kind(node) is Kind.KERNELIZED)
