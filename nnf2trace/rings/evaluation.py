"""The weighted sum over the models of a valid, complete DAG, in any commutative ring.

Nothing is divided, so weights may be 0 or negative, and a variable's two weights may sum to 0.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from math import prod
from typing import Any

from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Weights
from nnf2trace.model.nodes import Kind, Node
from nnf2trace.model.numbers import Number
from nnf2trace.rings.weights import IntegerWeights
from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.recursion import Recursive, run

Element = Any  # of a ring: it has +, -, * and **, and takes the ints 0, 1 and 2 for what they are
Folded = tuple[tuple[int, Element], ...]  # the weights of literals that kernels above have changed


def mask(literals: Collection[int]) -> int:
    """Of distinct variables."""
    if len(literals) < 64:
        return sum([1 << abs(literal) for literal in literals])
    bits = bytearray(max(map(abs, literals)) // 8 + 1)
    for x in map(abs, literals):
        bits[x >> 3] |= 1 << (x & 7)
    return int.from_bytes(bits, "little")


def members(variables: int) -> Iterator[int]:
    bits = bin(variables)[:1:-1]
    at = -1
    while (at := bits.find("1", at + 1)) >= 0:
        yield at


def masks(dag: Dag) -> dict[int, int]:
    """The variables below each node that is not false, as a bit mask."""
    found: dict[int, int] = {}
    for name, node in dag.nodes.items():
        live = [mask(literals) | found[child] for literals, child in node.arcs if child in found]
        if live if node.kind is Kind.DECISION else len(live) == len(node.arcs):
            found[name] = mask(node.literals) | mask({abs(x) for pair in node.equivalences for x in pair})
            for below in live:
                found[name] |= below
    return found


class Evaluator:
    """`reduce` is applied to each node's value, as in a prime field."""

    def __init__(
        self, dag: Dag, variables: int, clock: Clock, reduce: Callable[[Any], Any] = lambda x: x
    ) -> None:
        self.dag = dag
        self.clock = clock
        self.reduce = reduce
        self.masks = masks(dag)
        self.everything = (1 << variables + 1) - 2

    def __call__(self, weights: Mapping[int, Element]) -> Element:
        """A literal that has no weight weighs 1."""
        self._weights = weights
        self._weighted = mask({abs(literal) for literal in weights})
        self.values: dict[tuple[int, Folded], Element] = {}
        root = self.dag.root
        if root not in self.masks:
            return 0
        self.values[root, ()] = run(self._node(root, ()))
        return self.reduce(self.values[root, ()] * self._free(self.everything & ~self.masks[root], ()))

    def _product(self, literals: Iterable[int], folded: Folded) -> Element:
        if not self._weights:
            return 1
        changed, weights = dict(folded), self._weights
        return prod([changed[x] if x in changed else weights.get(x, 1) for x in literals])

    def _free(self, variables: int, folded: Folded) -> Element:
        weighted = variables & (self._weighted | mask({abs(x) for x, _ in folded}))
        if not weighted:
            return 1 << variables.bit_count()
        sums = Counter([self._product([x], folded) + self._product([-x], folded) for x in members(weighted)])
        sums[2] += (variables ^ weighted).bit_count()
        value = 1
        for total, times in sums.items():
            value = self.reduce(value * total**times)
        return value

    def _node(self, name: int, folded: Folded) -> Recursive[Element]:
        self.clock.tick()
        node, masks, values = self.dag.nodes[name], self.masks, self.values
        is_sum = node.kind is Kind.DECISION
        value = 0 if is_sum else self._product(node.literals, folded)
        inner = self._fold(node, folded) if node.equivalences else folded
        for literals, child in node.arcs:
            term = self._product(literals, folded) if child in masks else 0
            if term != 0:
                key = child, tuple([item for item in inner if masks[child] >> abs(item[0]) & 1])
                if key not in values:
                    values[key] = yield self._node(*key)
                term *= values[key]
                if is_sum or node.equivalences:
                    replaced = [literal for _, literal in node.equivalences]
                    if gap := masks[name] & ~(masks[child] | mask(literals) | mask(replaced)):
                        term *= self._free(gap, inner)
            value = value + term if is_sum else value * term
        if node.kind is Kind.COMPLEMENT:
            value = self._free(masks[name], folded) - value
        return self.reduce(value)

    def _fold(self, kernel: Node, folded: Folded) -> Folded:
        """A representative takes on the weights of the literals that it replaces."""
        changed = dict(folded)
        for x, literal in kernel.equivalences:
            for sign in (1, -1):
                weight = self._product([sign * literal], folded)
                if weight != 1:
                    changed[sign * x] = self.reduce(
                        changed.get(sign * x, self._weights.get(sign * x, 1)) * weight
                    )
        return tuple(sorted(changed.items()))


def count(dag: Dag, variables: int, weights: Weights | None, clock: Clock) -> Number:
    """Rational weights are made integers, so that there is one division and not one per node."""
    evaluate = Evaluator(dag, variables, clock)
    if weights is None:
        return int(evaluate({}))
    scaled = IntegerWeights(weights)
    return Fraction(evaluate(scaled.of), scaled.denominator)
