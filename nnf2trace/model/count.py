"""What the counting commands answer."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from fractions import Fraction

from nnf2trace.model import numbers
from nnf2trace.model.numbers import Number


@dataclass(frozen=True, kw_only=True, repr=False)
class Count:
    """lower <= the count <= upper holds with certainty. The attributes are the keys of `--json`."""

    lower: Number
    upper: Number
    verified: bool = False
    weighted: bool = False
    satisfiable: bool | None = None  # a weighted count of 0 does not tell
    formal: bool = False  # the checker that is proved in Coq gave these bounds; a sum made here is not formal

    @staticmethod
    def between(lower: int, upper: int, verified: bool = False) -> "Count":
        """From bounds on the number of models."""
        satisfiable = True if lower else None if upper else False
        return Count(lower=lower, upper=upper, verified=verified, satisfiable=satisfiable)

    @staticmethod
    def total(counts: Sequence["Count"]) -> "Count":
        """Of disjoint sets of models."""
        answers = {count.satisfiable for count in counts}
        return Count(
            lower=sum(count.lower for count in counts),
            upper=sum(count.upper for count in counts),
            verified=all(count.verified for count in counts),
            weighted=any(count.weighted for count in counts),
            satisfiable=True if True in answers else None if None in answers else False,
        )

    @property
    def count(self) -> Number | None:
        return self.lower if self.lower == self.upper else None

    @property
    def log10(self) -> float | None:
        return None if self.count is None else numbers.log10(self.count)

    def __repr__(self) -> str:
        def show(value: object) -> str:
            return numbers.exact(value) if type(value) in (int, Fraction) else repr(value)  # type: ignore[arg-type]

        names = ["count", *(field.name for field in fields(self))]
        return f"{type(self).__name__}({', '.join(f'{name}={show(getattr(self, name))}' for name in names)})"
