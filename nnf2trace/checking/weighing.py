"""The weights of a formula, as the steps of a mice+ trace change them. Both checkers keep them here."""

from nnf2trace.checking import conditions
from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.formula import Formula
from nnf2trace.core.weights import IntegerWeights, shown_weights


class Weighing:
    """Each variable's weights are scaled to integers, so that one division at the end is all."""

    def __init__(self, formula: Formula) -> None:
        scaled = IntegerWeights(shown_weights(formula))
        # Both literals of a variable, or neither if they weigh 1.
        self.of = {literal: w for literal, w in scaled.of.items() if (w, scaled.of[-literal]) != (1, 1)}
        self.refolds = False  # a kernel of version 1 replaced a variable whose weights differ
        self._factors: list[int] = []
        self._before_relaxation: int | None = None  # how many factors there were
        self._denominator = scaled.denominator

    def _is_even(self, literal: int) -> bool:
        return self.of.get(literal) == self.of.get(-literal)

    def hide_unit(self, literal: int) -> None:
        self._factors.append(self.of.pop(literal, 1))
        self.of.pop(-literal, None)

    def hide(self, line: int | None, variable: int) -> None:
        if not self._is_even(variable):
            conditions.broken("H-3", "hide", line, [variable])
        self.hide_unit(variable)

    def hide_equivalent(self, x: int, literal: int) -> None:
        if literal in self.of:
            for sign in (1, -1):
                self.of[sign * x] = self.of.pop(sign * literal) * self.of.get(sign * x, 1)

    def replace(self, line: int | None, literal: int, version: int) -> None:
        """In a kernel."""
        if self._is_even(literal):
            return
        if version == 1:
            self.refolds = True
        else:
            conditions.broken("K-6", "kernel", line, [abs(literal)])

    def relax(self) -> None:
        """Later factors are the upper bound's alone."""
        self._before_relaxation = len(self._factors)

    def result(self, lower: int, upper: int) -> tuple[Value, Value]:
        """The formula's bounds, from the first root's lower and the last one's upper, each under its weights."""
        shared = self._factors[: self._before_relaxation]
        factor = numbers.product(shared)
        upper = numbers.product([*self._factors[len(shared) :], upper])
        least = numbers.ratio(numbers.product([factor, lower]), self._denominator)
        if lower == upper:
            return least, least
        return least, numbers.ratio(numbers.product([factor, upper]), self._denominator)
