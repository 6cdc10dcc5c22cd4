"""What the rounds say together. docs/how-it-works/estimator.md says how far each figure can be relied on."""

import math
from collections.abc import Sequence
from fractions import Fraction
from statistics import NormalDist
from typing import NamedTuple

from nnf2trace.core.numbers import ln

Round = tuple[int, Fraction]  # samples, and an unbiased estimate from them

_FEWEST_ROUNDS, _FEWEST_SAMPLES = 6, 30  # for a standard error, and for most intervals
_FEWEST_PEERS = 4  # rounds that weigh alike, for an interval
_FIRST_SINGLES = 12
_LEAST_SHORTFALL = 8  # a rare sample is a heavy one, even if the typical ones look good
WIDEST = 100_000  # ends that are farther apart than this factor tell nothing
_HIGHEST = 10  # samples that may be more than this factor too low may be any
_USUAL_SHORTFALL = 1.5  # nats
_COSTLY, _RUINOUS = 12, 120  # nats, by which a sample fell short
_COUNTED, _STILL = Fraction(4, 5), 0.01  # shares of the mean
_ALIKE = 1  # nats; a few samples tell something only if they agree this well
_BETS = (0.98, 0.9, 0.7, 0.4, 0.1)


def _ratio(x: Fraction, y: Fraction) -> float:
    """Unlike a division of Fractions, this is quick for any size."""
    return math.exp(min(700, ln(x) - ln(y))) if x else 0


class Summary(NamedTuple):
    """Sums over the rounds, with their estimates y in units of the largest.

    A round of n samples has the weight w = n^1.5: larger rounds are better stratified, and have learnt more.
    """

    rounds: int = 0
    samples: int = 0
    unit: Fraction = Fraction(0)
    singles: tuple[Fraction, ...] = ()  # the estimates of the first rounds of one sample that are not 0
    w: float = 0
    ww: float = 0
    wy: float = 0
    wwy: float = 0
    wwyy: float = 0
    heaviest: tuple[float, float] = (0, 0)  # the largest term of wy, and its w
    v: float = 0  # as w, but only of the rounds of several samples that are not 0
    v_log: float = 0  # of their estimates

    def plus(self, samples: int, estimate: Fraction) -> "Summary":
        unit, w = max(self.unit, estimate), samples**1.5
        v = w if samples > 1 and estimate else 0
        y, shrink = _ratio(estimate, unit), _ratio(self.unit, unit)
        return Summary(
            self.rounds + 1,
            self.samples + samples,
            unit,
            (*self.singles, estimate)[:_FIRST_SINGLES] if samples == 1 and estimate else self.singles,
            self.w + w,
            self.ww + w * w,
            self.wy * shrink + w * y,
            self.wwy * shrink + w * w * y,
            self.wwyy * shrink**2 + (w * y) ** 2,
            max((self.heaviest[0] * shrink, self.heaviest[1]), (w * y, w)),
            self.v + v,
            self.v_log + v * ln(estimate or 1),
        )

    def centre(self) -> Fraction:
        return self.unit * Fraction(self.wy / self.w) if self.wy else Fraction(0)

    def standard_error(self) -> Fraction | None:
        if self.rounds < _FEWEST_ROUNDS or self.samples < _FEWEST_SAMPLES:
            return None
        return self.centre() * Fraction(self._relative_error())

    def interval(self, confidence: float, lower: Fraction) -> tuple[Fraction, Fraction] | None:
        """Student's, but leaning upwards: a run that has missed heavy samples is low, and looks precise."""
        centre = self.centre()
        if not centre or self._peers < _FEWEST_PEERS:
            return None
        skew = max(0, ln(centre) - self.v_log / self.v) if self.v else 0  # by which a typical round is low
        tail = (1 - confidence) / 2
        spread = _student(1 - tail, self._peers - 1) * self._relative_error()
        if lower > centre:  # the samples are known to be that much too low, and may be by as much again
            centre, spread = lower, spread + math.log(_ratio(lower, centre))
        unseen = -math.log(tail) / self.samples  # whatever is this rare may well not have come up yet
        # If a typical sample is k times too low, it takes k of them to meet those that make up for it.
        typical = sorted(self.singles)[-3:][0] if self.singles else centre
        blind_spot = unseen * max(_LEAST_SHORTFALL, _ratio(centre, typical))
        # Where a wrong turn costs a sample dearly, all of them may have taken one.
        shortfalls = self._shortfalls(centre)
        if self.samples < _FEWEST_SAMPLES and shortfalls[-1] > _ALIKE:
            return None
        stakes = max(0, shortfalls[-1 - len(shortfalls) // 4] - _USUAL_SHORTFALL)
        above = spread + spread**2 / 2 + skew**2 + math.log1p(blind_spot) + stakes / math.sqrt(self.samples)
        if above > math.log(_HIGHEST):
            return None
        others = max(0, self.wy - self.heaviest[0]) / (self.w - self.heaviest[1])  # one round may be a fluke
        below = min(1 / (1 + spread + unseen), others * self.w / self.wy)
        return centre * Fraction(below), centre * Fraction(math.exp(above))

    def may_be_trapped(self, lower: Fraction) -> bool:
        """Whether all samples may have kept to one region, where they agree, though another has far more models.

        One that fell far short shows how much a wrong turn can cost. And rounds that find next to nothing beyond
        what is counted look precise for no good reason.
        """
        centre = self.centre()
        worst = self._shortfalls(centre)[-1]
        is_counted = lower >= _COUNTED * centre
        return worst > _RUINOUS or (is_counted and (worst > _COSTLY or self._relative_error() < _STILL))

    def _shortfalls(self, centre: Fraction) -> list[float]:
        """Of the first single samples, in nats, the least first."""
        return sorted(max(0, ln(centre) - ln(single)) for single in self.singles) or [0]

    @property
    def _peers(self) -> float:
        """Kish's effective number of rounds."""
        return self.w**2 / self.ww

    def _relative_error(self) -> float:
        if not self.wy:
            return 0
        mean = self.wy / self.w
        squares = max(0, self.wwyy / mean**2 - 2 * self.wwy / mean + self.ww)
        return math.sqrt(squares * self._peers / max(self._peers - 1, 1e-9)) / self.w


def _student(probability: float, freedom: float) -> float:
    """The quantile of Student's distribution, by Wallace's approximation."""
    z = NormalDist().inv_cdf(min(probability, 1 - 1e-15)) * (8 * freedom + 3) / (8 * freedom + 1)
    return math.sqrt(freedom * math.expm1(z * z / freedom))


def probable_lower(rounds: Sequence[Round], centre: Fraction, confidence: float) -> Fraction:
    """The largest c at which betting against "the count is c" has multiplied the stake by 1 / (1 - confidence).

    At the true count the stake is a nonnegative martingale, so by Ville's inequality it ever gets
    that far with probability at most 1 - confidence. That holds whenever the run stops.
    """
    ratios = [_ratio(estimate, centre) for _, estimate in rounds]

    def won(c: float) -> bool:
        logs = [sum(math.log(1 - bet + bet * ratio / c) for ratio in ratios) for bet in _BETS]
        stake = max(logs) + math.log(sum(math.exp(x - max(logs)) for x in logs) / len(logs))
        return stake >= -math.log1p(-confidence)

    low, high = -100.0, 0.0  # logarithms of c over the centre
    if not won(math.exp(low)):
        return Fraction(0)
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (middle, high) if won(math.exp(middle)) else (low, middle)
    return centre * Fraction(math.exp(low) * (1 - 1e-6))  # below any rounding error
