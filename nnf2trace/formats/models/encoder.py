"""From a circuit to clauses, after Tseitin. Stored proofs are about these very clauses, so they must never change.

The model's inputs are the first variables. Each further one is defined as a conjunction or a parity of earlier ones,
so an assignment of the inputs extends to at most one model.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, combinations

from nnf2trace.core import limits
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.models.circuit import Circuit, Gate, Kind, Wire

_MOST_PAIRED = 32  # members of a group that exclude each other by a clause for each pair
_MOST_UNARY = 8  # a count that must go further is kept in binary, or it would take quadratic size

Node = int  # a place in `_Network.inputs`, or minus that for its negation
_TRUE: Node = 1


class _Network:
    """The circuit with only conjunctions and parities of two, no constant inside, and no gate twice."""

    def __init__(self, clock: Clock) -> None:
        self.inputs: list[tuple[Node, ...]] = [(), ()]  # by node; none for an input of the model
        self.parities: set[Node] = set()
        self._known: dict[tuple[bool, tuple[Node, ...]], Node] = {}
        self._clock = clock

    def new(self, inputs: tuple[Node, ...] = ()) -> Node:
        self._clock.tick()
        self.inputs.append(inputs)
        return len(self.inputs) - 1

    def is_conjunction(self, node: Node) -> bool:
        return node > 0 and bool(self.inputs[node]) and node not in self.parities

    def _shared(self, inputs: tuple[Node, ...], *, is_parity: bool) -> Node:
        key = is_parity, tuple(sorted(inputs))
        if key not in self._known:
            self._known[key] = self.new(inputs)
        return self._known[key]

    def all(self, nodes: Iterable[Node]) -> Node:
        inputs = dict.fromkeys(nodes)
        inputs.pop(_TRUE, None)
        if -_TRUE in inputs or any(-x in inputs for x in inputs):
            return -_TRUE
        return self._shared(tuple(inputs), is_parity=False) if len(inputs) > 1 else next(iter(inputs), _TRUE)

    def any(self, nodes: Iterable[Node]) -> Node:
        return -self.all([-x for x in nodes])

    def parity(self, x: Node, y: Node) -> Node:
        if abs(x) == abs(y) or _TRUE in (abs(x), abs(y)):
            return self.any([self.all([x, -y]), self.all([-x, y])])  # which comes to no gate at all
        node = self._shared((abs(x), abs(y)), is_parity=True)
        self.parities.add(node)
        return node if (x < 0) == (y < 0) else -node

    def at_least(self, k: int, nodes: Sequence[Node]) -> Node:
        if 2 * k > len(nodes) + 1:
            return -self.at_least(len(nodes) + 1 - k, [-x for x in nodes])
        if k <= 1:
            return self.any(nodes) if k == 1 else _TRUE
        if k <= _MOST_UNARY:
            reached = [_TRUE] + [-_TRUE] * k  # whether at least 0, 1, 2, ... of the nodes so far are true
            for x in nodes:
                reached[1:] = [self.any([reached[j + 1], self.all([reached[j], x])]) for j in range(k)]
            return reached[k]
        enough = _TRUE  # whether the sum's digits so far make a number that is at least k's
        for place, digit in enumerate(self._sum(nodes)):
            enough = self.all([enough, digit]) if k >> place & 1 else self.any([enough, digit])
        return enough

    def _sum(self, nodes: Sequence[Node]) -> Iterator[Node]:
        """The binary digits of the number of true nodes, lowest first, from a tree of full adders."""
        column = deque(nodes)
        while column:
            carries = deque[Node]()
            while len(column) > 1:
                x, y, z = (column.popleft() if column else -_TRUE for _ in range(3))
                half = self.parity(x, y)
                column.append(self.parity(half, z))
                carries.append(self.any([self.all([x, y]), self.all([half, z])]))
            yield column[0]
            column = carries

    def gate(self, gate: Gate, inputs: list[Node]) -> Node:
        match gate.kind:
            case Kind.INPUT:
                return self.new()
            case Kind.AND:
                return self.all(inputs)
            case Kind.OR:
                return self.any(inputs)
            case Kind.NAND:
                return -self.all(inputs)
            case Kind.NOR | Kind.NOT:
                return -self.any(inputs)
            case Kind.IMPLY:
                return self.any([-inputs[0], inputs[1]])
            case Kind.XOR:
                return reduce(self.parity, inputs)
            case Kind.IFF:
                return reduce(lambda x, y: -self.parity(x, y), inputs)
            case Kind.BETWEEN:
                return self.all([self.at_least(gate.least, inputs), -self.at_least(gate.most + 1, inputs)])


class _Clauses:
    """Only the gates that the demands need get a variable, in the order in which they are first needed."""

    def __init__(self, network: _Network, inputs: Sequence[Node], demands: Sequence[Node]) -> None:
        self._network, self._demands = network, demands
        self.variables = {node: x for x, node in enumerate(inputs, 1)}
        self._undefined = deque[Node]()
        self._users = [0] * len(network.inputs)
        for node in demands:
            self._users[abs(node)] += 1
        for node in reversed(range(len(network.inputs))):
            for x in network.inputs[node] if self._users[node] else ():
                self._users[abs(x)] += 1

    def _literal(self, node: Node) -> int:
        if abs(node) not in self.variables:
            self.variables[abs(node)] = len(self.variables) + 1
            self._undefined.append(abs(node))
        return self.variables[node] if node > 0 else -self.variables[-node]

    def _conjuncts(self, node: Node) -> list[int]:
        """A conjunction that only this one uses is merged into it."""
        literals, waiting = [], list(reversed(self._network.inputs[node]))
        while waiting:
            x = waiting.pop()
            if self._network.is_conjunction(x) and self._users[x] == 1:
                waiting += reversed(self._network.inputs[x])
            else:
                literals.append(self._literal(x))
        return list(dict.fromkeys(literals))

    def demanded(self) -> Iterator[Literals]:
        """A conjunction is demanded piece by piece, and a disjunction is a clause as it stands."""
        network, waiting, met = self._network, list(reversed(self._demands)), {_TRUE}
        while waiting:
            if (node := waiting.pop()) in met:
                continue
            met.add(node)
            if network.is_conjunction(node):
                waiting += reversed(network.inputs[node])
            elif network.is_conjunction(-node) or node == -_TRUE:
                yield tuple([-x for x in self._conjuncts(-node)])
            else:
                yield (self._literal(node),)

    def definitions(self) -> Iterator[Literals]:
        while self._undefined:
            node = self._undefined.popleft()
            g = self.variables[node]
            if node in self._network.parities:
                x, y = map(self._literal, self._network.inputs[node])
                yield from [(-g, x, y), (-g, -x, -y), (g, -x, y), (g, x, -y)]
            else:
                conjuncts = self._conjuncts(node)
                yield from [(-g, x) for x in conjuncts]
                yield (g, *[-x for x in conjuncts])


def encoded(circuit: Circuit, inputs: Sequence[Wire], demands: Sequence[Wire], clock: Clock) -> Formula:
    """Its models are the assignments of `inputs` that make all `demands` true. Those need no other input."""
    network, nodes = _Network(clock), dict[Wire, Node]()
    for wire in circuit.below([*inputs, *demands]):
        clock.tick()
        gate = circuit.gates[wire]
        nodes[wire] = network.gate(gate, [nodes[x] for x in gate.inputs])
        nodes[-wire] = -nodes[wire]
    demanded = []
    for wire in demands:
        kind, members, least, most = circuit.gates[abs(wire)]
        if wire > 0 and (kind, least, most) == (Kind.BETWEEN, 0, 1) and len(members) <= _MOST_PAIRED:
            demanded += [-network.all([nodes[x], nodes[y]]) for x, y in combinations(members, 2)]
        else:
            demanded.append(nodes[wire])
    writer, clauses = _Clauses(network, [nodes[wire] for wire in inputs], demanded), []
    for clause in chain(writer.demanded(), writer.definitions()):
        clock.tick()
        clauses.append(clause)
    if (variables := len(writer.variables)) > limits.VARIABLES:
        raise InputError(f"the model's formula is past the limit on variables, {limits.VARIABLES:,}")
    names = {x: circuit.names[wire] for x, wire in enumerate(inputs, 1)}
    return Formula(variables, clauses, names=names, auxiliary=variables - len(inputs))
