"""The answers that say more than a count."""

from dataclasses import dataclass, field
from typing import NamedTuple

from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.count import Count
from nnf2trace.core.numbers import Number


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimated(Count):
    estimate: Number | None = None

    @property
    def printed(self) -> Number | None:
        """In place of the count, if that is not known."""
        return self.estimate

    @property
    def log10(self) -> float | None:
        value = self.estimate if self.count is None else self.count
        return None if value is None else numbers.log10(value)


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(Estimated):
    """`best` is the number to use, and `estimate` the unbiased statistic.

    At `confidence`, the count lies in `interval`, as an approximation, and is at least `probable_lower`.
    """

    lower: Number
    upper: Number
    best: Number = 0
    interval: tuple[Number, Number] | None = None  # None if the samples cannot tell
    probable_lower: Number
    confidence: float
    samples: int
    standard_error: Number | None  # None if the samples are too few to tell

    @property
    def printed(self) -> Number:
        return self.best


@dataclass(frozen=True, kw_only=True, repr=False)
class Stats(Estimated):
    format: str
    variables: int
    nodes: dict[str, int]  # by kind
    edges: int
    depth: int
    properties: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Marginals(Count):
    """`marginals` has for each shown variable the count of the models in which it is true."""

    marginals: dict[int, Value]
    names: dict[int, str]
    core: tuple[int, ...]  # true in every model, if there is one, whatever the weights
    dead: tuple[int, ...]  # true in none


@dataclass(frozen=True, kw_only=True, repr=False)
class Samples(Count):
    samples: tuple[tuple[int, ...], ...] | None  # None if they were written
    names: dict[int, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(Count):
    """A heaviest model and its weight, or None for both."""

    assignment: tuple[int, ...] | None
    weight: Number | None
    names: dict[int, str]


@dataclass(frozen=True)
class Comparison:
    equivalent: bool
    error_probability: float  # that DAGs which differ are called equivalent; the other answer is certain
    assignment: tuple[int, ...] | None = None  # a model of one and not of the other
    model_of_first: bool | None = None
    notices: tuple[str, ...] = field(default=(), compare=False)

    def __bool__(self) -> bool:
        return self.equivalent


class Moment(NamedTuple):
    """An estimate while it runs, in decimal logarithms, or None for 0 and for what is not known."""

    seconds: float
    lower: float | None
    best: float | None
    upper: float | None
    interval: tuple[float | None, float | None]
