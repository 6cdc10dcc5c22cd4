"""What is left of a mice+ trace once it is checked: a circuit of sums and products, operands first."""

from collections.abc import Sequence

from nnf2trace.model.builder import Builder
from nnf2trace.model.dag import Dag
from nnf2trace.model.nodes import Arc

EMPTY, BRANCH, DECISION, KERNEL, UNKNOWN, WITNESSED = range(6)  # as in native/check/mice_plus.hpp

# The kind; a branch's free variables or a leaf's variables; the operands; and the literals of a
# branch, the pairs of a kernel, or the witness of a leaf.
Gate = tuple[int, int, Sequence[int], Sequence[int]]


def bound(gates: Sequence[Gate], upper: bool) -> int:
    values: list[int] = []
    for kind, size, operands, _ in gates:
        if kind == BRANCH:
            value = 1
            for operand in operands:
                value *= values[operand]
            value <<= size
        elif kind == DECISION:
            value = values[operands[0]] + values[operands[1]]
        elif kind == KERNEL:
            value = values[operands[0]]
        else:
            value = 0 if kind == EMPTY else 1 << size if upper else int(kind == WITNESSED)
        values.append(value)
    return values[-1]


def dag(gates: Sequence[Gate], variables: int, upper: bool) -> Dag:
    """An unknown leaf becomes true for the upper bound, and for the lower one its witness or false."""
    builder = Builder()
    arcs: list[Arc] = []
    for kind, _, operands, literals in gates:
        below = [arcs[operand] for operand in operands]
        if kind == BRANCH:
            arcs.append((tuple(literals), builder.conjunction(child for _, child in below)))
            continue
        if kind in (DECISION, KERNEL):
            pairs = list(zip(literals[::2], literals[1::2], strict=True))
            node = builder.kernel(builder.decision(*below), pairs)
        elif kind == EMPTY or (kind == UNKNOWN and not upper):
            node = builder.false
        else:
            node = builder.true if upper else builder.decision((tuple(literals), builder.true))
        arcs.append(((), node))
    return builder.dag(builder.decision(arcs[-1]), "mice+", variables)
