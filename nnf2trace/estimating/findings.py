"""What a run has found so far."""

from dataclasses import dataclass, field
from fractions import Fraction

from nnf2trace.core.numbers import log10, require_uncrossed
from nnf2trace.core.results import Moment
from nnf2trace.estimating.statistics import WIDEST, Round, Summary


@dataclass
class Findings:
    lower: Fraction
    upper: Fraction
    rounds: list[Round] = field(default_factory=list)
    satisfiable: bool | None = None
    spared: int = 0  # samples that were asked for, but the bounds met first
    history: list[Moment] = field(default_factory=list)  # of this process alone
    total: Fraction = Fraction(0)  # of the rounds' estimates, each times its samples
    summary: Summary = field(default_factory=Summary)

    @property
    def samples(self) -> int:
        return self.summary.samples

    @property
    def closed(self) -> bool:
        return self.lower == self.upper

    def add(self, samples: int, estimate: Fraction) -> None:
        # In one statement, so that Ctrl-C leaves all or nothing.
        self.rounds, self.total, self.summary = (
            [*self.rounds, (samples, estimate)],
            self.total + samples * estimate,
            self.summary.plus(samples, estimate),
        )

    def tighten(self, lower: Fraction, upper: Fraction) -> None:
        lower, upper = max(self.lower, lower), min(self.upper, upper)
        require_uncrossed(lower, upper)
        self.lower, self.upper = lower, upper

    def absorb(self, other: "Findings") -> None:
        self.tighten(other.lower, other.upper)
        for samples, estimate in other.rounds:
            self.add(samples, estimate)
        self.spared += other.spared
        self.satisfiable = other.satisfiable if self.satisfiable is None else self.satisfiable

    def statistic(self, limited: bool) -> Fraction:
        """Samples that were spared count as exact. With no limit on them, that gives the count."""
        if not self.samples or (self.closed and not limited):
            return self.lower
        return (self.total + self.spared * self.lower) / (self.samples + self.spared)

    def best(self) -> Fraction:
        return self._clipped(self.summary.centre())

    def interval(self, confidence: float) -> tuple[Fraction, Fraction] | None:
        if self.closed:
            return self.lower, self.upper
        ends = self.summary.interval(confidence, self.lower)
        if ends is None or ends[0] > self.upper:
            return None
        if self.summary.may_be_trapped(self.lower) and self.upper > WIDEST * ends[1]:
            return None
        return self._clipped(ends[0]), self._clipped(ends[1])

    def record(self, seconds: float, confidence: float) -> None:
        low, high = self.interval(confidence) or (0, 0)
        self.history.append(
            Moment(
                seconds, log10(self.lower), log10(self.best()), log10(self.upper), (log10(low), log10(high))
            )
        )

    def _clipped(self, value: Fraction) -> Fraction:
        return min(self.upper, max(self.lower, value))
