"""What preprocessing leaves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from nnf2trace.core.formula import Formula, Literals, Weight


@dataclass(frozen=True)
class Reduction:
    """A formula over the same variables, in which a unit clause pins each variable that is gone.

    The unweighted counts are equal, and the weighted count is `factor` times that of `formula`.
    """

    formula: Formula
    factor: Weight
    numbers: Sequence[int] = field(repr=False)  # of its clauses, in the proof
    next_number: int
    model: Literals = field(default=(), repr=False)  # of the clauses that are no units, if one was found
    steps: Sequence[bytes] = field(default=(), repr=False)  # the lines of mice+ that lead here, for a writer
    order: Sequence[int] = field(default=(), repr=False)  # of decisions, in place of a decomposition's

    @staticmethod
    def none(formula: Formula) -> "Reduction":
        """What no steps leave."""
        next_number = len(formula.clauses) + 1
        return Reduction(formula, Fraction(1), range(1, next_number), next_number)
