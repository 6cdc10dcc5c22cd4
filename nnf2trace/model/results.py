"""The answers that say more than a count."""

from dataclasses import dataclass

from nnf2trace.model import numbers
from nnf2trace.model.count import Count
from nnf2trace.model.numbers import Number


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimated(Count):
    estimate: Number | None = None

    @property
    def log10(self) -> float | None:
        best = self.estimate if self.count is None else self.count
        return None if best is None else numbers.log10(best)


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimate(Estimated):
    """`estimate` is the unbiased statistic. With probability `confidence`, count >= `probable_lower`."""

    lower: Number
    upper: Number
    probable_lower: Number
    confidence: float
    samples: int
    standard_error: Number | None  # None if the samples are too few to tell


@dataclass(frozen=True, kw_only=True, repr=False)
class Stats(Estimated):
    format: str
    variables: int
    nodes: dict[str, int]  # by kind
    edges: int
    depth: int
    properties: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    equivalent: bool
    error_probability: float  # that DAGs which differ are called equivalent; the other answer is certain
    assignment: tuple[int, ...] | None = None  # a model of one and not of the other
    model_of_first: bool | None = None

    def __bool__(self) -> bool:
        return self.equivalent
