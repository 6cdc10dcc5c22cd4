"""Many models at once, from the root down."""

from collections.abc import Callable
from heapq import heappop, heappush

from nnf2trace.checking.native._query import Circuit
from nnf2trace.checking.queries.circuits import KERNEL, PRODUCT, SUM
from nnf2trace.checking.queries.columns import Columns
from nnf2trace.core.dags.nodes import in_pairs
from nnf2trace.core.runtime.clock import Clock

# From the models at a sum and its two operands, those that take the first.
Split = Callable[[int, int, int], int]


def descend(circuit: Circuit, columns: Columns, size: int, split: Split, clock: Clock) -> None:
    """Makes models of `size` assignments. Only a variable that is free in a model keeps its value there."""
    everyone = (1 << size) - 1
    arrived, pending = {circuit.root: everyone}, [-circuit.root]
    kernels: list[tuple[int, list[int]]] = []

    def send(some: int, gate: int) -> None:
        if gate in arrived:
            arrived[gate] |= some
        elif some:
            arrived[gate] = some
            heappush(pending, -gate)

    while pending:
        clock.tick()
        gate = -heappop(pending)  # the latest, so all its parents are done
        here = arrived.pop(gate)
        kind, first, second, literals = circuit.gate(gate)
        if kind == SUM:
            some = split(here, first, second)
            send(some, first)
            send(here ^ some, second)
        elif kind == PRODUCT:
            send(here, first)
            send(here, second)
        elif kind == KERNEL:
            send(here, first)
            kernels.append((here, literals))
        else:
            others = everyone ^ here
            for literal in literals:
                if literal > 0:
                    columns[literal] |= here
                else:
                    columns[-literal] &= others
    for here, pairs in reversed(kernels):  # an inner one may replace an outer one's representative
        clock.tick()
        for x, y in in_pairs(pairs):
            differing = columns[abs(x)] ^ columns[abs(y)] ^ (everyone if x * y < 0 else 0)
            columns[abs(y)] ^= differing & here
