"""What the rounds say together. Each round's size is fixed before it is drawn, and it is its weight."""

import math
from collections.abc import Sequence
from fractions import Fraction

from nnf2trace.estimator.findings import Round
from nnf2trace.model.numbers import log10

_FEWEST_ROUNDS, _FEWEST_SAMPLES = 6, 30
_BETS = (0.98, 0.9, 0.7, 0.4, 0.1)


def _ratios(rounds: Sequence[Round], centre: Fraction) -> list[float]:
    scale = log10(centre) or 0
    return [10 ** ((log10(estimate) or 0) - scale) if estimate else 0 for _, estimate in rounds]


def standard_error(rounds: Sequence[Round], centre: Fraction) -> Fraction | None:
    samples = sum(size for size, _ in rounds)
    if len(rounds) < _FEWEST_ROUNDS or samples < _FEWEST_SAMPLES:
        return None
    spread = sum(
        size * (ratio - 1) ** 2 for (size, _), ratio in zip(rounds, _ratios(rounds, centre), strict=True)
    )
    return centre * Fraction(math.sqrt(spread / (len(rounds) - 1) / samples))


def probable_lower(rounds: Sequence[Round], centre: Fraction, confidence: float) -> Fraction:
    """The largest c at which betting against "the count is c" has multiplied the stake by 1 / (1 - confidence).

    At the true count the stake is a nonnegative martingale, so by Ville's inequality it ever gets
    that far with probability at most 1 - confidence. That holds whenever the run stops.
    """
    ratios = _ratios(rounds, centre)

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
