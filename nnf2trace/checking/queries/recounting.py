"""A safeguard for conditioning: the weight of the models that hold some literals, from the circuit as it was.

Each such literal weighs double, and its negation nothing. A free variable counts 2 as ever, so with k literals the
result is 2^k times the weight, as it is in the conditioned circuit.
"""

import math

from nnf2trace.checking.native._query import Circuit
from nnf2trace.checking.queries.circuits import KERNEL, PRODUCT, TERM, replaced
from nnf2trace.core.dags.nodes import in_pairs
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run

Assumed = frozenset[int]


def recounted(circuit: Circuit, weights: dict[int, int], assumed: Assumed, one: int, clock: Clock) -> int:
    if any(-literal in assumed for literal in assumed):
        return 0
    if not replaced(circuit).isdisjoint(map(abs, assumed)):
        return _through_kernels(circuit, weights, assumed, one, clock)
    leaning = weights | {x: 2 * weights.get(x, 1) for x in assumed} | {-x: 0 for x in assumed}
    return circuit.values(leaning, one, heaviest=False, tick=clock.tick)[circuit.root]


def _through_kernels(
    circuit: Circuit, weights: dict[int, int], assumed: Assumed, one: int, clock: Clock
) -> int:
    """A core lacks the replaced variables, so there their representatives are assumed in their place."""
    known: dict[tuple[int, Assumed], int] = {}

    def value(gate: int, assumed: Assumed) -> Recursive[int]:
        if (gate, assumed) not in known:
            clock.tick()
            known[gate, assumed] = yield anew(gate, assumed)
        return known[gate, assumed]

    def anew(gate: int, assumed: Assumed) -> Recursive[int]:
        kind, first, second, literals = circuit.gate(gate)
        if kind == TERM:
            factors = [0 if -x in assumed else weights.get(x, 1) * (1 + (x in assumed)) for x in literals]
            return math.prod(factors, start=one << first)
        if kind == KERNEL:
            equal = {sign * y: sign * x for x, y in in_pairs(literals) for sign in (1, -1)}
            inner = frozenset([equal.get(literal, literal) for literal in assumed])
            if any(-literal in inner for literal in inner):
                return 0
            core: int = yield value(first, inner)
            return core << len(assumed) - len(inner)
        a: int = yield value(first, assumed)
        b: int = yield value(second, assumed)
        return a * b if kind == PRODUCT else a + b

    return run(value(circuit.root, assumed))
