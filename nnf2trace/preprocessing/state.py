"""The formula between two steps: its native clauses, its weights, and the budgets."""

from dataclasses import replace
from fractions import Fraction
from math import prod

from nnf2trace.formats.output import Write
from nnf2trace.model.formula import Formula
from nnf2trace.native._preprocess import Clauses
from nnf2trace.preprocessing.reduction import Reduction
from nnf2trace.runtime.clock import Clock

_ONE = Fraction(1)
_MOST_WORK = 2**62


class State:
    def __init__(self, formula: Formula, write: Write | None, clock: Clock, effort: float = 1) -> None:
        def time_to_stop() -> bool:
            clock.tick()
            return clock.winding_up

        self._formula = formula
        self._effort = effort
        shown = getattr(formula, "shown", None)
        hidden = set() if shown is None else set(range(1, formula.variables + 1)).difference(shown)
        self._weights = {x: weight for x, weight in (formula.weights or {}).items() if abs(x) not in hidden}
        self._factors: list[Fraction] = []
        self.clauses = Clauses(formula.variables, formula.clauses, list(hidden), write, time_to_stop)

    def allow(self, work: int) -> Clauses:
        """The clauses, with a budget for the next technique. A unit of work takes about 10 ns."""
        self.clauses.work_limit = self.clauses.work + int(min(work * self._effort, _MOST_WORK))
        return self.clauses

    def uneven(self) -> list[int]:
        """The variables whose weight depends on their value. A definition cannot hide them."""
        self._fold()
        weights = self._weights
        return sorted({abs(x) for x, weight in weights.items() if weight != weights.get(-x, _ONE)})

    def finish(self) -> Reduction:
        self._fold()
        clauses, numbers, next_number = self.clauses.finish()
        formula = replace(
            self._formula, clauses=clauses, weights=None if self._formula.weights is None else self._weights
        )
        return Reduction(formula, prod(self._factors, start=_ONE), numbers, next_number)

    def _fold(self) -> None:
        weights = self._weights
        for heir, literal in self.clauses.take_folds():
            if literal not in weights and -literal not in weights:
                continue
            if_true, if_false = weights.pop(literal, _ONE), weights.pop(-literal, _ONE)
            if heir:
                weights[heir] = weights.get(heir, _ONE) * if_true
                weights[-heir] = weights.get(-heir, _ONE) * if_false
            else:
                self._factors.append(if_true)
