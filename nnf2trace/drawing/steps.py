"""What the steps of mice+ did to a formula, in a few lines."""

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any

from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import brief
from nnf2trace.drawing import words
from nnf2trace.proving.preprocessing.weights import FoldedWeights

_WIDTH = 40


class Summary:
    """Of the steps before one root branch. Those of a relaxation go on from the `earlier` ones."""

    def __init__(self, formula: Formula | None, earlier: "Summary | None" = None) -> None:
        self._names: Mapping[int, str] = formula.names if formula else {}
        self._done: dict[str, dict[int, str]] = {}  # by what was done, a word for each variable
        self._clauses: Counter[str] = Counter()
        self._before: int | None = earlier.clauses if earlier else len(formula.clauses) if formula else None
        self._weights: FoldedWeights | None = deepcopy(earlier._weights) if earlier else None
        self._is_uneven: bool = earlier is not None and earlier._is_uneven
        self.shown: dict[int, bool] = dict(earlier.shown) if earlier else {}  # of those that a step changed
        self.pinned: set[int] = set(earlier.pinned) if earlier else set()  # gone, but for a unit clause
        self._pinned_before = frozenset(self.pinned)
        if not earlier and formula and formula.weights is not None:
            self._weights = FoldedWeights(formula)

    @property
    def clauses(self) -> int | None:
        """How many are left."""
        change = 2 * self._clauses["added"] - self._clauses.total()
        return None if self._before is None else self._before + change

    def take(self, rule: str, values: Sequence[Any]) -> None:
        """A row of the grammar. Lines that change neither clauses nor variables are passed over."""
        names = self._names
        match rule, values:
            case "addition" | "rat_addition", [_, pivot, others, *_]:
                self._clauses["added"] += 1
                if rule == "rat_addition" and not others:
                    self.pinned.add(abs(pivot))
            case "erasure" | "rat_erasure", _:
                self._clauses["erased"] += 1
            case "weakening", [numbers]:
                self._clauses["dropped to relax it"] += len(numbers)
            case "hide", [x, _]:
                weights = (self._weights and self._weights.left) or {}
                self._is_uneven |= weights.get(x, 1) != weights.get(-x, 1)
                self._hide(0, x, "hidden, as others define them", words.variable(x, names))
            case "hide_unit", [x, _]:
                self._hide(0, x, "hidden, as they are fixed", words.literal(x, names))
                self.pinned.add(abs(x))
            case "hide_equivalent", [heir, x, *_]:
                self._hide(heir, x, "folded into an equivalent", words.equivalence(x, heir, names))
            case "show", [x, _]:
                self._done.setdefault("shown, as others define them", {})[x] = words.variable(x, names)
                self.shown[x] = True
                self.pinned.discard(x)

    def _hide(self, heir: int, literal: int, how: str, word: str) -> None:
        self._done.setdefault(how, {})[abs(literal)] = word
        self.shown[abs(literal)] = False
        if self._weights:
            self._weights.fold([(heir, literal)])

    def _factor_line(self) -> str:
        if self._weights is None:
            return ""
        if self._is_uneven:
            return "no factor: these steps hold only without the weights"
        return f"factor of the weighted count: {brief(self._weights.factor)}"

    def lines(self) -> list[str]:
        """Empty if no step changed anything."""
        done = {how: [*some.values()] for how, some in self._done.items()}
        if gone := sorted(self.pinned - self._pinned_before - self.shown.keys()):
            done["hidden already, and now gone"] = [words.variable(x, self._names) for x in gone]
        lines = [f"{len(some):,} {how}: {words.in_a_line(some, _WIDTH, ', ')}" for how, some in done.items()]
        if changes := ", ".join(f"{number:,} {how}" for how, number in sorted(self._clauses.items())):
            span = "" if self._before is None else f"{self._before:,} → {self.clauses:,}; "
            lines.append(f"clauses: {span}{changes}")
        return [*lines, *filter(None, [self._factor_line()])] if lines else []
