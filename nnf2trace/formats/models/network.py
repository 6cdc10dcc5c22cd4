"""A circuit with only conjunctions and parities. It is part of the encodings, so what it builds must never change."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import zip_longest
from operator import neg

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.models.circuit import Gate, Kind, depth_first

_MOST_UNARY = 16  # a count that must go further is kept in binary, or it would take quadratic size

Node = int  # a place in `Network.inputs`, or minus that for its negation
TRUE: Node = 1


class Network:
    """No gate is built twice, and none has a constant for an input."""

    def __init__(self, clock: Clock) -> None:
        self.inputs: list[tuple[Node, ...]] = [(), ()]  # by node; none for an input of the model
        self.parities: set[Node] = set()
        self._known: dict[tuple[bool, tuple[Node, ...]], Node] = {}
        self.clock = clock

    def new(self, inputs: tuple[Node, ...] = ()) -> Node:
        self.clock.tick()
        self.inputs.append(inputs)
        return len(self.inputs) - 1

    def is_conjunction(self, node: Node) -> bool:
        return node > 0 and bool(self.inputs[node]) and node not in self.parities

    def below(self, tops: Iterable[Node]) -> Iterator[Node]:
        return depth_first(tops, self.inputs.__getitem__, self.clock)

    def _shared(self, inputs: tuple[Node, ...], *, is_parity: bool) -> Node:
        key = is_parity, tuple(sorted(inputs))
        if (node := self._known.get(key)) is None:
            self._known[key] = node = self.new(inputs)
        return node

    def all(self, nodes: Iterable[Node]) -> Node:
        inputs = dict.fromkeys(nodes)
        inputs.pop(TRUE, None)
        if -TRUE in inputs or not inputs.keys().isdisjoint(map(neg, inputs)):
            return -TRUE
        return self._shared(tuple(inputs), is_parity=False) if len(inputs) > 1 else next(iter(inputs), TRUE)

    def any(self, nodes: Iterable[Node]) -> Node:
        return -self.all(map(neg, nodes))

    def parity(self, x: Node, y: Node) -> Node:
        if abs(x) == abs(y) or TRUE in (abs(x), abs(y)):
            return self.any([self.all([x, -y]), self.all([-x, y])])  # which comes to no gate at all
        node = self._shared((abs(x), abs(y)), is_parity=True)
        self.parities.add(node)
        return node if (x < 0) == (y < 0) else -node

    def at_least(self, k: int, nodes: Sequence[Node]) -> Node:
        if 2 * k > len(nodes) + 1:
            return -self.at_least(len(nodes) + 1 - k, [-x for x in nodes])
        if k <= 1:
            return self.any(nodes) if k == 1 else TRUE
        if k <= _MOST_UNARY:
            reached = [TRUE] + [-TRUE] * k  # whether at least 0, 1, 2, ... of the nodes so far are true
            for x in nodes:
                reached[1:] = [self.any([reached[j + 1], self.all([reached[j], x])]) for j in range(k)]
            return reached[k]
        enough = TRUE  # whether the sum's digits so far make a number that is at least k's
        for place, digit in enumerate(self._sum(nodes)):
            enough = self.all([enough, digit]) if k >> place & 1 else self.any([enough, digit])
        return enough

    def _sum(self, nodes: Sequence[Node]) -> list[Node]:
        """The binary digits of the number of true nodes, lowest first: the first node, plus each half of the rest."""
        if len(nodes) < 2:
            return list(nodes)
        middle, carry, digits = (len(nodes) + 1) // 2, nodes[0], []
        for x, y in zip_longest(self._sum(nodes[1:middle]), self._sum(nodes[middle:]), fillvalue=-TRUE):
            half = self.parity(x, y)
            digits.append(self.parity(half, carry))
            carry = self.any([self.all([x, y]), self.all([half, carry])])
        return [*digits, carry][: len(nodes).bit_length()]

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
