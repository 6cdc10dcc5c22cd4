"""What becomes of a variable's weights when it is hidden."""

from collections.abc import Iterable
from fractions import Fraction

from nnf2trace.core.formula import Formula, Weight, Weights
from nnf2trace.core.numbers import product, ratio, top
from nnf2trace.core.weights import shown_weights

# A literal that is hidden, after the literal that it equals. That is 0 if it is true, or if its weights are equal.
Fold = tuple[int, int]

_ONE = Fraction(1)


class FoldedWeights:
    def __init__(self, formula: Formula) -> None:
        self._weighted = formula.weights is not None
        self._of = dict(shown_weights(formula))
        self._factors: list[Weight] = []

    @property
    def left(self) -> Weights | None:
        return self._of if self._weighted else None

    @property
    def factor(self) -> Weight:
        numerator = product([top(weight) for weight in self._factors])
        return ratio(numerator, product([weight.denominator for weight in self._factors]))

    def uneven(self) -> set[int]:
        return {abs(x) for x, weight in self._of.items() if weight != self._of.get(-x, _ONE)}

    def fold(self, folds: Iterable[Fold]) -> None:
        weights = self._of
        for heir, literal in folds:
            if literal not in weights and -literal not in weights:
                continue
            if_true, if_false = weights.pop(literal, _ONE), weights.pop(-literal, _ONE)
            if heir:
                weights[heir] = weights.get(heir, _ONE) * if_true
                weights[-heir] = weights.get(-heir, _ONE) * if_false
            else:
                self._factors.append(if_true)
