"""A formula in conjunctive normal form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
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
    shown: frozenset[int] | None = None  # the variables that the count is projected on; None for all

    def satisfied_by(self, assignment: Sequence[int]) -> bool:
        true = set(assignment)
        return not any(map(true.isdisjoint, self.clauses))

    def under(self, cube: Literals) -> "Formula":
        return replace(self, clauses=[*self.clauses, *((literal,) for literal in cube)])

    def fingerprint(self, with_weights: bool = True) -> str:
        """Tells a saved run's formula from another. No proof relies on it."""
        import hashlib

        weights = sorted((self.weights or {}).items()) if with_weights else []
        lines = [str(self.variables), *(" ".join(map(str, clause)) for clause in self.clauses)]
        lines += [f"w {literal} {weight.numerator:x} {weight.denominator:x}" for literal, weight in weights]
        if self.shown is not None:
            lines.append(" ".join(map(str, ["show", *sorted(self.shown)])))
        return hashlib.sha256("\n".join(lines).encode()).hexdigest()
