"""From a circuit to clauses, after Tseitin. Stored proofs are about these very clauses, so they must never change.

The model's inputs are the first variables. Each further one is defined as a conjunction or a parity of earlier ones,
so an assignment of the inputs extends to at most one model.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations
from operator import neg

from nnf2trace.core import limits
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals, Origin
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.models.circuit import Circuit, Kind, Wire
from nnf2trace.formats.models.network import TRUE, Network, Node

_MOST_PAIRED = 32  # members of a group that exclude each other by a clause for each pair


def _lowered(
    circuit: Circuit, inputs: Sequence[Wire], demands: Sequence[Wire], network: Network
) -> list[Node]:
    """The nodes that must be true. The inputs become the first nodes after TRUE."""
    nodes: dict[Wire, Node] = {}
    for wire in circuit.below([*inputs, *demands], network.clock):
        gate = circuit.gates[wire]
        nodes[wire] = node = network.gate(gate, list(map(nodes.__getitem__, gate.inputs)))
        nodes[-wire] = -node
    demanded = []
    for wire in demands:
        kind, members, least, most = circuit.gates[abs(wire)]
        if wire > 0 and (kind, least, most) == (Kind.BETWEEN, 0, 1) and len(members) <= _MOST_PAIRED:
            demanded += [-network.all([nodes[x], nodes[y]]) for x, y in combinations(members, 2)]
        else:
            demanded.append(nodes[wire])
    return demanded


def _demanded_clauses(network: Network, demanded: Sequence[Node]) -> Iterator[tuple[Node, ...]]:
    """A conjunction is demanded piece by piece, and a disjunction is a clause as it stands."""
    waiting, met = list(reversed(demanded)), {TRUE}
    while waiting:
        network.clock.tick()
        if (node := waiting.pop()) in met:
            continue
        met.add(node)
        if network.is_conjunction(node):
            waiting += reversed(network.inputs[node])
        elif network.is_conjunction(-node) or node == -TRUE:
            yield tuple(map(neg, network.inputs[-node]))
        else:
            yield (node,)


def _definition(g: int, inputs: Literals, *, is_parity: bool) -> list[Literals]:
    if is_parity:
        x, y = inputs
        return [(-g, x, y), (-g, -x, -y), (g, -x, y), (g, x, -y)]
    return [*[(-g, x) for x in inputs], (g, *[-x for x in inputs])]


def encoded(
    circuit: Circuit,
    inputs: Sequence[Wire],
    demands: Sequence[Wire],
    regroup: Callable[[Network, list[Node]], None],
    origin: Origin,
    clock: Clock,
) -> Formula:
    """Its models are the assignments of `inputs` that make all `demands` true. Those need no other input."""
    network = Network(clock)
    demanded = _lowered(circuit, inputs, demands, network)
    regroup(network, demanded)
    clauses = list(_demanded_clauses(network, demanded))
    gates = [node for node in network.below(chain.from_iterable(clauses)) if network.inputs[node]]
    literals = {}
    for x, node in enumerate([*range(TRUE + 1, TRUE + 1 + len(inputs)), *gates], 1):
        literals[node], literals[-node] = x, -x
    if (variables := len(inputs) + len(gates)) > limits.VARIABLES:
        raise InputError(f"the model's formula is past the limit on variables, {limits.VARIABLES:,}")
    clauses = [tuple(map(literals.__getitem__, clause)) for clause in clauses]
    definitions = {literals[node]: tuple(map(literals.__getitem__, network.inputs[node])) for node in gates}
    for node, (g, own) in zip(gates, definitions.items(), strict=True):
        clock.tick()
        clauses += _definition(g, own, is_parity=node in network.parities)
    names = {x: circuit.names[wire] for x, wire in enumerate(inputs, 1)}
    return Formula(
        variables, clauses, names=names, auxiliary=len(gates), origin=origin._replace(gates=definitions)
    )
