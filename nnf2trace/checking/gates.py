"""What is left of a mice+ trace once it is checked: a circuit of sums and products, operands first."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Arc, equivalences_in
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import product
from nnf2trace.core.runtime.clock import Clock

# As in checking/native/check/gates.hpp.
EMPTY, BRANCH, DECISION, KERNEL, UNKNOWN, WITNESSED, KEEP, REUSE, FORGET = range(9)


class Gate(NamedTuple):
    kind: int
    operands: Sequence[int] = ()
    literals: Sequence[int] = ()  # those of a branch, the pairs of a kernel, or the witness of a leaf
    free: int = 0  # how many shown variables are free in a branch, or are in a leaf
    weighted: Sequence[int] = ()  # those of them that have weights


def value(gates: Sequence[Gate], weights: Mapping[int, int], upper: bool, clock: Clock) -> int:
    """A bound on the weighted count, if no kernel replaces a variable whose weights differ."""
    values: list[int] = []
    for kind, operands, literals, free, weighted in gates:
        clock.tick()
        factors = [values[operand] for operand in operands]
        if kind == DECISION:
            factors = [sum(factors)]
        if kind == EMPTY or (kind == UNKNOWN and not upper):
            factors = [0]
        if kind != WITNESSED or not upper:
            fixed = literals[1::2] if kind == KERNEL else literals
            factors += [weights[literal] for literal in fixed if literal in weights]
        if kind == BRANCH or upper:
            factors += [1 << free - len(weighted), *(weights[x] + weights[-x] for x in weighted)]
        values.append(product(factors))
    return values[-1]


def dag(gates: Sequence[Gate], formula: Formula, upper: bool, clock: Clock) -> Dag:
    """On the shown variables. A leaf is true for the upper bound, and for the lower its witness or false."""
    from nnf2trace.core.dags.builder import Builder

    builder = Builder()
    arcs: list[Arc] = []
    for kind, operands, literals, *_ in gates:
        clock.tick()
        below = [arcs[operand] for operand in operands]
        shown = tuple(filter(formula.shows, literals))
        if kind == BRANCH:
            arcs.append((shown, builder.conjunction(child for _, child in below)))
            continue
        if kind in (DECISION, KERNEL):
            pairs = [(x, y) for x, y in equivalences_in(literals) if formula.shows(y)]
            node = builder.kernel(builder.decision(*below), pairs)
        elif kind == EMPTY or (kind == UNKNOWN and not upper):
            node = builder.false
        else:
            node = builder.true if upper else builder.decision((shown, builder.true))
        arcs.append(((), node))
    return builder.dag(builder.decision(arcs[-1]), "mice+", formula.variables)


def extractor(
    gates: Callable[[], Sequence[Gate]], formula: Formula, hides: bool, upper: bool, file: str, clock: Clock
) -> Callable[[], Dag]:
    def extract() -> Dag:
        if hides:
            raise InputError(
                "the trace hides or shows variables, so it proves the count but holds no DAG of the formula;"
                " write one with --no-preprocess",
                file,
            )
        return dag(gates(), formula, upper, clock)

    return extract
