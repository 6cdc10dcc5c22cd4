"""A formula in conjunctive normal form."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from nnf2trace.core.complex_numbers import Complex

Literals = tuple[int, ...]
Weight = Fraction | Complex
Weights = Mapping[int, Weight]  # by literal; a literal that is left out weighs 1


class Origin(NamedTuple):
    """The fault tree or feature model that a formula encodes."""

    encoding: str  # with its version
    top: str | None = None  # of a fault tree: the event whose probability is the weighted count
    abstract: frozenset[int] | None = None  # of a feature model: the variables of its abstract features
    gates: Mapping[int, Literals] = {}  # the inputs of each auxiliary variable, as advice for a search


@dataclass(frozen=True)
class Formula:
    """Clauses over the variables 1..variables. Proofs number the clauses by position, from 1."""

    variables: int
    clauses: Sequence[Literals] = field(repr=False)
    weights: Weights | None = field(default=None, repr=False)
    names: Mapping[int, str] = field(default_factory=dict, repr=False)
    file: str | None = None
    shown: frozenset[int] | None = None  # the variables that the count is projected on; None for all
    support: frozenset[int] | None = field(default=None, repr=False, compare=False)  # what `c ind` lists
    # By literal, the texts that it goes by beside its variable's entry in `names`, which is the one to display.
    aliases: Mapping[int, Sequence[str]] = field(default_factory=dict, repr=False, compare=False)
    # So many of the last variables are an encoder's. The others define them, so they are counted like any, and change
    # no count. But no answer mentions one.
    auxiliary: int = field(default=0, repr=False, compare=False)
    origin: Origin | None = field(default=None, repr=False, compare=False)

    @property
    def own_variables(self) -> int:
        """How many are not auxiliary."""
        return self.variables - self.auxiliary

    @property
    def is_complex(self) -> bool:
        return Complex in map(type, (self.weights or {}).values())

    @property
    def is_projected(self) -> bool:
        return self.shown is not None and len(self.shown) < self.variables

    def shows(self, literal: int) -> bool:
        return self.shown is None or abs(literal) in self.shown

    def shown_variables(self) -> Sequence[int]:
        return range(1, self.variables + 1) if self.shown is None else sorted(self.shown)

    def answered_variables(self) -> Sequence[int]:
        """Those that an answer speaks of: shown, and not auxiliary."""
        own = self.own_variables
        return range(1, own + 1) if self.shown is None else sorted(x for x in self.shown if x <= own)

    def without_auxiliary(self, literals: Iterable[int]) -> Literals:
        own = self.own_variables
        return tuple([x for x in literals if not own < abs(x) <= self.variables])

    def hidden_variables(self) -> frozenset[int]:
        return frozenset() if self.shown is None else frozenset(range(1, self.variables + 1)) - self.shown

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
        for literal, weight in weights:
            parts = [weight.real, weight.imag] if weight.imag else [weight.real]
            lines += [f"w {literal} {part.numerator:x} {part.denominator:x}" for part in parts]
        if self.shown is not None:
            lines.append(" ".join(map(str, ["show", *sorted(self.shown)])))
        return hashlib.sha256("\n".join(lines).encode()).hexdigest()
