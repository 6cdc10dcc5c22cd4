"""A formula in conjunctive normal form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

Literals = tuple[int, ...]
Weights = Mapping[int, Fraction]  # by literal; a literal that is left out weighs 1


@dataclass(frozen=True)
class Formula:
    """Clauses over the variables 1..variables. Proofs number the clauses by position, from 1."""

    variables: int
    clauses: Sequence[Literals] = field(repr=False)
    weights: Weights | None = field(default=None, repr=False)
    names: Mapping[int, str] = field(default_factory=dict, repr=False)
    file: str | None = None

    def satisfied_by(self, assignment: Sequence[int]) -> bool:
        true = set(assignment)
        return not any(map(true.isdisjoint, self.clauses))
