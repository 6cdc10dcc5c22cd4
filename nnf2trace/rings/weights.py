"""Rational weights as integers over one denominator."""

from collections.abc import Iterable, Sequence
from math import lcm

from nnf2trace.model import numbers
from nnf2trace.model.formula import Formula, Weights
from nnf2trace.runtime.errors import InputError


class IntegerWeights:
    """Also the exact counter's algebra for weighted counts."""

    zero = 0

    def __init__(self, weights: Weights) -> None:
        self.of: dict[int, int] = {}
        scales = []
        for x in {abs(literal) for literal in weights}:
            pair = weights.get(x, 1), weights.get(-x, 1)
            if pair != (1, 1):
                scales.append(lcm(pair[0].denominator, pair[1].denominator))
                self.of[x], self.of[-x] = (w.numerator * (scales[-1] // w.denominator) for w in pair)
        self.denominator = numbers.product(scales)

    def product(self, literals: Iterable[int]) -> int:
        weights = self.of
        return numbers.product([weights[literal] for literal in literals if literal in weights])

    def total(self, variables: Sequence[int]) -> int:
        """Of all assignments of the variables."""
        weights = self.of
        sums = [weights[x] + weights[-x] for x in variables if x in weights]
        return numbers.product(sums) << len(variables) - len(sums)

    def branch(self, literals: Iterable[int], free: Sequence[int], parts: Iterable[int] = ()) -> int:
        return numbers.product([self.product(literals), self.total(free), *parts])

    def decision(self, low: int, high: int) -> int:
        return low + high


def shown_weights(formula: Formula) -> Weights:
    """A hidden variable's weights are 1, whatever the file says."""
    weights, shown = formula.weights or {}, formula.shown
    return weights if shown is None else {x: weight for x, weight in weights.items() if abs(x) in shown}


def refuse_negative(formula: Formula, reason: str) -> None:
    for literal, weight in shown_weights(formula).items():
        if weight < 0:
            raise InputError(f"literal {literal} has a negative weight, and {reason}", formula.file)
