"""The weighted sum over the models of a valid, complete DAG, in any commutative ring.

Nothing is divided, so weights may be 0 or negative, and a variable's two weights may sum to 0.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import overload

from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, in_pairs
from nnf2trace.core.dags.scopes import Scopes
from nnf2trace.core.formula import Weights
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.core.weights import IntegerWeights

Folded = tuple[tuple[int, int], ...]  # the weights of literals that kernels above have changed


class Evaluation:
    """A literal that has no weight weighs 1. `reduce` is applied to each node's value, as in a prime field.

    A node's scope and value go after its last parent, unless `keep` asks for them.
    A `hidden` variable has no weights and is never decided, and counts once where it is free.
    """

    def __init__(
        self,
        dag: Dag,
        variables: int,
        weights: Mapping[int, int],
        clock: Clock,
        reduce: Callable[[int], int] = lambda x: x,
        keep: bool = False,
        hidden: frozenset[int] = frozenset(),
    ) -> None:
        self._flat = flat = dag.flat
        self._weights = weights
        self._clock = clock
        self._reduce = reduce
        self._scopes = scopes = Scopes(flat)
        self._weighted = scopes.mask(weights.keys() & scopes.bits.keys())
        self._hidden = scopes.mask(hidden & scopes.bits.keys())
        self.values: dict[tuple[int, Folded], int] = {}  # by position, over the node's own variables
        if weights and flat.has(Kind.KERNELIZED):
            self._top_down()
        else:
            self._bottom_up(keep)
        root = len(flat.names) - 1
        inside = scopes.members(scopes.of.get(root, 0))
        weighted = set(map(abs, weights)).difference(inside)
        outside = self._totals(weighted, variables - len(hidden.union(inside)) - len(weighted), ())
        self.total = reduce(self.values.get((root, ()), 0) * outside)

    def _bottom_up(self, keep: bool) -> None:
        flat, scopes, values = self._flat, self._scopes, self.values
        last_arc = array("i", [0]) * len(flat.names)
        for arc, child in enumerate(flat.children):
            last_arc[child] = arc
        for node in range(len(flat.names)):
            self._clock.tick()
            arms = scopes.add(node)
            if node in scopes.of:
                values[node, ()] = run(self._node(node, arms, ()))
            for arc in () if keep else flat.arcs(node):
                if last_arc[child := flat.children[arc]] == arc and scopes.of.pop(child, None) is not None:
                    del values[child, ()]

    def _top_down(self) -> None:
        """A core is evaluated again for each set of weights that it is reached with."""
        for node in range(len(self._flat.names)):
            self._clock.tick()
            arms = self._scopes.add(node)
        if node in self._scopes.of:
            self.values[node, ()] = run(self._node(node, arms, ()))

    def _node(self, node: int, arms: dict[int, int], folded: Folded) -> Recursive[int]:
        flat, scopes, values = self._flat, self._scopes, self.values
        kind, own, scope = flat.kind(node), flat.owned(node), scopes.of[node]
        inner, terms = folded, []
        if kind is Kind.KERNELIZED:
            inner = self._fold(in_pairs(own), folded)
            scope &= ~scopes.mask(own[1::2])
        elif own:
            terms.append(self._product(own, folded))
        for arc, arm in arms.items():
            if term := self._product(flat.along(arc), folded):
                child = flat.children[arc]
                key = child, tuple([item for item in inner if scopes.of[child] >> scopes.bits[item[0]] & 1])
                if key not in values:
                    self._clock.tick()
                    values[key] = yield self._node(child, scopes.arms(child), key[1])
                term *= values[key]
                if kind is not Kind.DECOMPOSED and arm != scope:
                    term *= self._free(scope & ~arm, inner)
            terms.append(term)
        value = sum(terms) if kind is Kind.DECISION else numbers.product(terms)
        return self._reduce(self._free(scope, folded) - value if kind is Kind.COMPLEMENT else value)

    def _product(self, literals: Iterable[int], folded: Folded) -> int:
        if not self._weights:
            return 1
        changed, weights = dict(folded), self._weights
        return numbers.product([changed[x] if x in changed else weights.get(x, 1) for x in literals])

    def _free(self, variables: int, folded: Folded) -> int:
        if self._hidden:
            variables &= ~self._hidden
        if not self._weights:
            return 1 << variables.bit_count()
        weighted = variables & (self._weighted | self._scopes.mask([literal for literal, _ in folded]))
        return self._totals(self._scopes.members(weighted), (variables ^ weighted).bit_count(), folded)

    def _totals(self, weighted: Iterable[int], plain: int, folded: Folded) -> int:
        """The weight of all assignments of some variables, and of a number of others that have no weights."""
        sums = Counter([self._product([x], folded) + self._product([-x], folded) for x in weighted])
        return numbers.product([self._reduce(total**times) for total, times in sums.items()]) << plain

    def _fold(self, equivalences: Iterable[tuple[int, int]], folded: Folded) -> Folded:
        """A representative takes on the weights of the literals that it replaces."""
        changed = dict(folded)
        for x, literal in equivalences:
            for sign in (1, -1):
                weight = self._product([sign * literal], folded)
                if weight != 1:
                    before = changed.get(sign * x, self._weights.get(sign * x, 1))
                    changed[sign * x] = self._reduce(before * weight)
        return tuple(sorted(changed.items()))


@overload
def count(dag: Dag, variables: int, weights: None, clock: Clock, hidden: frozenset[int] = ...) -> int: ...


@overload
def count(
    dag: Dag, variables: int, weights: Weights | None, clock: Clock, hidden: frozenset[int] = ...
) -> Value: ...


def count(
    dag: Dag, variables: int, weights: Weights | None, clock: Clock, hidden: frozenset[int] = frozenset()
) -> Value:
    """Rational weights are made integers, so that there is one division and not one per node."""
    scaled = IntegerWeights({x: weight for x, weight in (weights or {}).items() if abs(x) not in hidden})
    total = Evaluation(dag, variables, scaled.of, clock, hidden=hidden).total
    return total if weights is None else numbers.ratio(total, scaled.denominator)
