"""The formula between two techniques: its native clauses, its weights, and the budgets."""

from collections.abc import Iterable
from dataclasses import replace

from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._preprocess import Clauses, Oracle
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.weights import FoldedWeights

_MOST_WORK = 2**40
_LARGE = 500_000  # literals; beyond it, the budgets grow with the formula
# The search would need a model too, and gets this one, so little of this is lost.
_SOLVING_WORK = 300_000_000


class State:
    def __init__(
        self,
        formula: Formula,
        write: Write | None,
        clock: Clock,
        effort: float = 1,
        keeps_shown: bool = False,
        after: Reduction | None = None,
        kept: Iterable[int] = (),
    ) -> None:
        """The steps may come `after` others, which have given the clauses their numbers."""

        def time_to_stop() -> bool:
            clock.tick()
            return clock.winding_up

        self._formula = formula
        self._effort = effort
        self.keeps_shown = keeps_shown
        hidden = formula.hidden_variables()
        self._weights = FoldedWeights(formula)
        self._kept = set(kept)
        self._solvable = True
        self.exhausted: dict[object, int] = {}  # the work by which a technique had last done all it could
        numbers = [*after.numbers, after.next_number] if after else []
        self.clauses = Clauses(
            formula.variables, formula.clauses, numbers, list(hidden), keeps_shown, write, time_to_stop
        )
        self._bulk = max(1, self.clauses.size() // _LARGE)

    def scaled(self, work: int) -> int:
        return int(min(work * self._effort, _MOST_WORK))

    def allow(self, work: int) -> Clauses:
        """The clauses, with a budget for the next technique. A unit of work takes 5 to 20 ns."""
        self.clauses.work_limit = self.clauses.work + self.scaled(work * self._bulk)
        return self.clauses

    def oracle(self, twins: bool) -> Oracle | None:
        """A SAT solver that has a model of the clauses. Once it has failed to find one, it does not try again."""
        if not self._solvable or not self.allow(_SOLVING_WORK).working():
            return None
        oracle = Oracle(self.clauses, twins)
        self._solvable = oracle.solve()
        return oracle if self._solvable else None

    def kept(self) -> set[int]:
        """The variables that no definition may hide: at least those whose weight depends on their value."""
        if self.keeps_shown:
            return set(self._formula.shown_variables())
        folds = self.clauses.take_folds()
        self._weights.fold(folds)
        for heir, literal in folds:
            if heir and abs(literal) in self._kept:
                self._kept.add(abs(heir))
        return self._weights.uneven() | self._kept

    def finish(self) -> Reduction:
        clauses, weights = self.clauses, self._weights
        weights.fold(clauses.take_folds())
        hidden = clauses.active(shown=False)
        active = {*hidden, *clauses.active(shown=True)}
        model = tuple(literal for literal in clauses.model if abs(literal) in active)
        shown = frozenset(filter(clauses.is_shown, range(1, clauses.variables + 1))) if hidden else None
        left, numbers, next_number = clauses.finish()
        reduced = replace(self._formula, clauses=left, weights=weights.left, shown=shown)
        return Reduction(reduced, weights.factor, numbers, next_number, model)
