"""What a run has found so far."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

Round = tuple[int, Fraction]  # samples, and an unbiased estimate from them


class Moment(NamedTuple):
    """Decimal logarithms, or None for 0."""

    seconds: float
    lower: float | None
    estimate: float | None
    upper: float | None


@dataclass
class Findings:
    lower: Fraction
    upper: Fraction
    rounds: list[Round] = field(default_factory=list)
    satisfiable: bool | None = None
    spared: int = 0  # samples that were asked for, but the DAG closed first
    history: list[Moment] = field(default_factory=list)  # of this process alone
    samples: int = 0
    total: Fraction = Fraction(0)  # of the rounds' estimates, each times its samples

    def mean(self) -> Fraction | None:
        return self.total / self.samples if self.samples else None

    def add(self, samples: int, estimate: Fraction) -> None:
        self.rounds, self.samples, self.total = (
            [*self.rounds, (samples, estimate)],
            self.samples + samples,
            self.total + samples * estimate,
        )

    def absorb(self, other: "Findings") -> None:
        self.lower, self.upper = max(self.lower, other.lower), min(self.upper, other.upper)
        for samples, estimate in other.rounds:
            self.add(samples, estimate)
        self.spared += other.spared
        self.satisfiable = other.satisfiable if self.satisfiable is None else self.satisfiable

    def statistic(self, limited: bool) -> Fraction | None:
        """Samples that a closed DAG has spared count as exact. With no limit on them, that gives the count."""
        if self.lower == self.upper and not (limited and self.samples):
            return self.lower
        return (
            (self.total + self.spared * self.lower) / (self.samples + self.spared) if self.samples else None
        )
