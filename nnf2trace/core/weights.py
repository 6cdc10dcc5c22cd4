"""Rational weights as integers over one denominator, and complex ones as pairs of integers."""

from collections.abc import Iterable, Sequence
from math import lcm

from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Complex
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Weight, Weights


class IntegerWeights:
    def __init__(self, weights: Weights, shown: frozenset[int] | None = None) -> None:
        self.shown = shown
        self.of: dict[int, int] = {}
        scales = []
        for x in {abs(literal) for literal in weights}:
            pair = weights.get(x, 1), weights.get(-x, 1)
            if pair != (1, 1):
                scales.append(lcm(pair[0].denominator, pair[1].denominator))
                self.of[x], self.of[-x] = (numbers.top(w) * (scales[-1] // w.denominator) for w in pair)
        self.denominator = numbers.product(scales)

    @staticmethod
    def shown_in(formula: Formula) -> "IntegerWeights":
        return IntegerWeights(shown_weights(formula), formula.shown)

    def product(self, literals: Iterable[int]) -> int:
        weights = self.of
        return numbers.product([weights[literal] for literal in literals if literal in weights])

    def total(self, variables: Sequence[int]) -> int:
        """Of all assignments of those of the variables that are shown."""
        weights = self.of
        if self.shown is not None:
            variables = list(self.shown.intersection(variables))
        sums = [weights[x] + weights[-x] for x in variables if x in weights]
        return numbers.product(sums) << len(variables) - len(sums)

    def branch(self, literals: Iterable[int], free: Sequence[int], parts: Iterable[int] = ()) -> int:
        return numbers.product([self.product(literals), self.total(free), *parts])


def shown_weights(formula: Formula) -> Weights:
    """A hidden variable's weights are 1, whatever the file says."""
    weights, shown = formula.weights or {}, formula.shown
    return weights if shown is None else {x: weight for x, weight in weights.items() if abs(x) in shown}


def is_negative(weight: Weight) -> bool:
    return not isinstance(weight, Complex) and weight < 0


def is_positive(formula: Formula) -> bool:
    """Whether every model weighs more than 0."""
    return can_bound(formula) and all(shown_weights(formula).values())


def can_bound(formula: Formula) -> bool:
    """Whether bounds on the models give bounds on the count."""
    return not formula.is_complex and not any(map(is_negative, shown_weights(formula).values()))


def why_unbounded(formula: Formula) -> str:
    return f"{'complex' if formula.is_complex else 'negative'} weights allow no bounds"


def require_order(formula: Formula, reason: str, answers: str = "bounds and estimates") -> None:
    """Raises InputError unless `can_bound`. The `reason` is why a negative weight will not do."""
    if formula.is_complex:
        raise InputError(
            f"the weights are complex, so {answers} have no meaning; "
            "`count` and `certify` give the exact value, and --unweighted ignores them",
            formula.file,
        )
    for literal, weight in shown_weights(formula).items():
        if is_negative(weight):
            raise InputError(f"literal {literal} has a negative weight, and {reason}", formula.file)
