"""What the counting commands answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from math import prod
from typing import Any, Literal, Self

from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Complex, Value
from nnf2trace.core.formula import Formula

DagVerdict = Literal["proved", "tested"]  # the proof follows the DAG, or was held against it at random points


@dataclass(frozen=True, kw_only=True, repr=False)
class Count:
    """lower <= the count <= upper holds with certainty. The attributes are the keys of `--json`.

    Under complex weights both are the count, as a Complex.
    """

    lower: Value
    upper: Value
    verified: bool = False
    weighted: bool = False
    satisfiable: bool | None = None  # a weighted count of 0 does not tell
    formal: bool = False  # the checker that is proved in Coq gave these bounds; a sum made here is not formal
    projected: bool = False
    dag: DagVerdict | None = field(default=None, compare=False)  # None unless a DAG was given and judged
    notices: tuple[str, ...] = field(default=(), compare=False)
    top: str | None = field(default=None, repr=False, compare=False)  # the event that has this probability

    def __post_init__(self) -> None:
        lower, upper = self.lower, self.upper
        if not (isinstance(lower, Complex) or isinstance(upper, Complex)):
            numbers.require_uncrossed(lower, upper)

    @staticmethod
    def between(lower: int, upper: int, verified: bool = False) -> "Count":
        """From bounds on the number of models."""
        satisfiable = True if lower else None if upper else False
        return Count(lower=lower, upper=upper, verified=verified, satisfiable=satisfiable)

    @staticmethod
    def total(counts: Sequence["Count"]) -> "Count":
        """Of disjoint sets of models."""
        return Count._combined(counts, sum, decisive=True)

    @staticmethod
    def product(counts: Sequence["Count"]) -> "Count":
        """Of formulas that share no variable. Unless all are exact, none may be negative."""
        return Count._combined(counts, prod, decisive=False)

    @staticmethod
    def _combined(
        counts: Sequence["Count"], fold: Callable[[list[Any]], Value], *, decisive: bool
    ) -> "Count":
        """One count whose `satisfiable` is `decisive` settles that of the whole."""
        answers = {count.satisfiable for count in counts}
        return Count(
            lower=fold([count.lower for count in counts]),
            upper=fold([count.upper for count in counts]),
            verified=all(count.verified for count in counts),
            weighted=any(count.weighted for count in counts),
            satisfiable=decisive if decisive in answers else None if None in answers else not decisive,
        )

    def of(self, formula: Formula) -> Self:
        """As the answer to the formula's question: projected if that is, and complex even if its value is real."""
        lower, upper = self.lower, self.upper
        if self.weighted and formula.is_complex:
            lower, upper = (Complex(Fraction(x.real), Fraction(x.imag)) for x in (lower, upper))
        top = formula.origin.top if formula.origin and self.weighted and not formula.is_projected else None
        return replace(self, lower=lower, upper=upper, projected=formula.is_projected, top=top)

    @property
    def count(self) -> Value | None:
        return self.lower if self.lower == self.upper else None

    @property
    def log10(self) -> float | None:
        return None if self.count is None else numbers.log10(self.count)

    def __repr__(self) -> str:
        def show(value: object) -> str:
            if isinstance(value, dict):
                return "{" + ", ".join(f"{key!r}: {show(item)}" for key, item in value.items()) + "}"
            if isinstance(value, tuple) and len(value) == 2:  # an interval
                return f"({show(value[0])}, {show(value[1])})"
            return numbers.exact(value) if type(value) in (int, Fraction, Complex) else repr(value)  # type: ignore[arg-type]

        empty = [name for name in ("dag", "notices") if not getattr(self, name)]
        names = ["count", *(own.name for own in fields(self) if own.name not in empty)]
        names.remove("top")
        return f"{type(self).__name__}({', '.join(f'{name}={show(getattr(self, name))}' for name in names)})"
