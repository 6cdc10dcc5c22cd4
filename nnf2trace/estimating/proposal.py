"""The proposal distribution: how likely a sample is to take each side of a decision.

No one guess at the marginals suits all formulas: belief propagation is good on puzzles and poor on
circuits, and lookahead the other way round. So they are mixed as the samples so far would have had it.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from statistics import fmean, median

from nnf2trace.core.weights import IntegerWeights
from nnf2trace.estimating.nodes import Node
from nnf2trace.proving.native._search import Beliefs, Brancher, Component, Marginals

Guesser = Callable[[Component, int], float]  # the share of the models in which the variable is true

GRAIN = 2**20  # probabilities are multiples of 1 / GRAIN, and never 0 or 1
# A side has at least one chance in _RAREST, or in _RARITY times a sample's decisions if that is more.
_RAREST, _RARITY = 256, 8
_PRIOR_SAMPLES = 16  # that the guesses are worth, against a node's own samples
_FEWEST_LESSONS = 8
_LESSONS_PER_SAMPLE = 100  # the more lessons there have been, the more samples a new one needs
_TRIALS = 3
_TOLERATED_DIVERGENCE, HOPELESS_DIVERGENCE = 4, 12  # nats


def guessers(brancher: Brancher, weights: IntegerWeights, variables: int) -> list[Guesser]:
    """Those that work in any order of the variables. The cheapest is first, for the first sample."""
    shares = [0.5] * (variables + 1)
    for x, weight in weights.of.items():
        if x > 0 and (total := weight + weights.of[-x]):
            shares[x] = float(Fraction(weight, total))
    marginals, beliefs = Marginals(brancher, shares), Beliefs(brancher, shares)
    return [lambda _, x: shares[x], marginals.projected, marginals.annealed, lambda _, x: beliefs.marginal(x)]


class Proposal:
    def __init__(self, guessers: Sequence[Guesser], variables: int, *, first_changes: bool = False) -> None:
        """A node keeps its guesses, but for that of a first guesser which changes."""
        self.guessers, self._first_changes = guessers, first_changes
        self._least = 1 / min(GRAIN, max(_RAREST, variables))
        self.trials: list[list[float]] = [[] for _ in self.guessers]
        self.admitted = list(range(len(self.guessers)))
        self.mixture: tuple[int, ...] = (0,)
        self.losses: dict[tuple[int, ...], float] = {}
        self.lessons = self._decisions = 0

    @property
    def on_trial(self) -> bool:
        return not self.losses

    @property
    def has_tried_all(self) -> bool:
        return all(self.trials)

    @property
    def typical(self) -> float:
        """The logarithm of a typical sample, by the best guesser."""
        return max([-math.inf, *map(median, filter(None, self.trials))])

    def is_rare(self, grains: int) -> bool:
        """Whether a side has hardly more than the least chance that any gets."""
        return grains < 1.5 * self._least * GRAIN

    def note_depth(self, decisions: int) -> None:
        """A sample of that many decisions must seldom stray, though any side keeps a chance."""
        self._decisions = max(self._decisions, decisions)
        self._least = max(1 / GRAIN, 1 / max(_RAREST, _RARITY * self._decisions))

    def end_trial(self, logarithm: float) -> None:
        """Each guesser first draws a few samples alone. A typical sample falls short of the count by the
        proposal's divergence, so a guesser whose samples are far below the others' is dropped.

        One lucky sample can make a good guesser look bad, so at first only the hopeless ones go.
        """
        (guesser,) = self.mixture
        self.trials[guesser].append(logarithm)
        if guesser != self.admitted[-1]:
            self.mixture = (self.admitted[self.admitted.index(guesser) + 1],)
            return
        is_over = len(self.trials[guesser]) == _TRIALS
        typical = {i: median(self.trials[i]) for i in self.admitted}
        shortfalls = {i: max(typical.values()) - own if own > -math.inf else 0 for i, own in typical.items()}
        tolerated = _TOLERATED_DIVERGENCE if is_over else HOPELESS_DIVERGENCE
        self.admitted = [i for i in self.admitted if shortfalls[i] <= tolerated]
        self.mixture = (self.admitted[0],)
        if is_over:
            for mixture in combinations_with_replacement(self.admitted, 4):
                self.losses[mixture] = fmean(shortfalls[i] for i in mixture)
            ranked = sorted(self.admitted, key=shortfalls.__getitem__)
            self.mixture = (ranked[0], ranked[0], *ranked[:2])

    def probability(self, component: Component, node: Node, lowers: list[int]) -> int:
        """Of the high side, in grains."""
        p = self._mixed(self.mixture, self._guesses(component, node, self.mixture))
        low, high = node.sides
        seen = min(low.frequency, high.frequency)
        if seen and min(low.log_sum, high.log_sum) > -math.inf:
            observed = _share(low.log_sum - math.log(low.frequency), high.log_sum - math.log(high.frequency))
            p += (observed - p) * seen / (seen + _PRIOR_SAMPLES)
        # Only what lies beyond a side's lower bound is sampled.
        unknown = [
            p_side * side.unknown_share(lower)
            for p_side, side, lower in zip((1 - p, p), node.sides, lowers, strict=True)
        ]
        return round(GRAIN * self._clipped(unknown[1] / sum(unknown)))

    def learn(self, component: Component, node: Node, log_low: float, log_high: float, samples: int) -> None:
        """From estimates of both sides, each from at least that many samples.

        The loss is the logarithm of the factor by which this decision raises a sample's second moment.
        """
        if (
            self.on_trial
            or _LESSONS_PER_SAMPLE * samples <= self.lessons
            or min(log_low, log_high) == -math.inf
        ):
            return
        truth, guesses = _share(log_low, log_high), self._guesses(component, node, self.admitted)
        for mixture in self.losses:
            p = self._mixed(mixture, guesses)
            self.losses[mixture] += math.sqrt(samples) * math.log(truth**2 / p + (1 - truth) ** 2 / (1 - p))
        self.lessons += 1
        if self.lessons >= _FEWEST_LESSONS:
            self.mixture = min(self.losses, key=self.losses.__getitem__)

    def _guesses(self, component: Component, node: Node, guessers: Sequence[int]) -> dict[int, float]:
        for i in guessers:
            if i not in node.guesses or (self._first_changes and i == 0):
                node.guesses[i] = self.guessers[i](component, node.variable)
        return node.guesses

    def _mixed(self, mixture: tuple[int, ...], guesses: dict[int, float]) -> float:
        return self._clipped(sum([guesses[i] for i in mixture]) / len(mixture))

    def _clipped(self, p: float) -> float:
        return min(1 - self._least, max(self._least, p))


def _share(log_low: float, log_high: float) -> float:
    return 1 / (1 + math.exp(min(log_low - log_high, 100)))
