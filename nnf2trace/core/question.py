"""What is asked about a formula."""

from dataclasses import replace
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals


class Survives(Enum):
    """What the proof must still show at its end. The less that is, the more it may simplify on the way."""

    COUNT = "the count"  # under the formula's own weights
    MODELS = "a way back to the models"  # and the variables that the question keeps
    VARIABLES = "each shown variable"
    ANY_WEIGHTS = "the count under any weights"


class Question(NamedTuple):
    """The formula holds the shown variables and the weights. Only the models with the `assumed` literals count."""

    formula: Formula
    assumed: Literals = ()
    survives: Survives = Survives.COUNT
    kept: frozenset[int] = frozenset()  # shown variables that no step may eliminate

    def by_clauses(self) -> Formula:
        """A formula with the same answer, which has a unit clause for each assumption."""
        return self.formula.under(self.assumed) if self.assumed else self.formula

    def by_weights(self) -> Formula:
        """One with the same clauses, in which each denied literal weighs 0. The literals must be shown."""
        denied = {-literal: Fraction(0) for literal in self.assumed}
        return replace(self.formula, weights={**(self.formula.weights or {}), **denied})

    def refuse_hidden(self, reason: str) -> None:
        for literal in self.assumed:
            if not self.formula.shows(literal):
                raise InputError(
                    f"--assume: variable {abs(literal)} is hidden, so {reason}", self.formula.file
                )
