"""The proposal distribution: how likely a sample is to take each side of a decision.

No one guess at the marginals suits all formulas: belief propagation is good on puzzles and poor on
circuits, and lookahead the other way round. So they are mixed as the samples so far would have had it.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations_with_replacement

from nnf2trace.estimator.nodes import Node
from nnf2trace.native._search import Brancher, Component, Marginals
from nnf2trace.rings.weights import IntegerWeights

GRAIN = 256  # probabilities are multiples of 1 / GRAIN, and never 0 or 1
_PRIOR_SAMPLES = 16  # that the guesses are worth, against a node's own samples
_FEWEST_LESSONS = 8
_TRIALS = 3
_TOLERATED_DIVERGENCE = 4  # nats


class Proposal:
    def __init__(self, brancher: Brancher, weights: IntegerWeights, variables: int) -> None:
        shares = [0.5] * (variables + 1)
        for x, weight in weights.of.items():
            if x > 0 and (total := weight + weights.of[-x]):
                shares[x] = float(Fraction(weight, total))
        marginals = Marginals(brancher, shares)
        self.guessers: list[Callable[[Component, int], float]] = [  # the cheapest first, for the first sample
            lambda _, x: shares[x],
            marginals.projected,
            marginals.annealed,
            marginals.believed,
        ]
        self.trials: list[float] = []
        self.admitted = list(range(len(self.guessers)))
        self.mixture: tuple[int, ...] = (0,)
        self.losses: dict[tuple[int, ...], float] = {}
        self.lessons = 0

    @property
    def on_trial(self) -> bool:
        return not self.losses

    def end_trial(self, logarithm: float) -> None:
        """Each guesser first draws a few samples alone. A typical sample falls short of the count by
        the proposal's divergence, so a guesser whose samples are far below the others' is dropped."""
        self.trials.append(logarithm)
        guessers = len(self.guessers)
        self.mixture = (len(self.trials) % guessers,)
        if len(self.trials) == _TRIALS * guessers:
            typical = [sum(self.trials[i::guessers]) / _TRIALS for i in range(guessers)]
            self.admitted = [i for i in range(guessers) if typical[i] >= max(typical) - _TOLERATED_DIVERGENCE]
            self.mixture = tuple(self.admitted)
            self.losses = dict.fromkeys(combinations_with_replacement(self.admitted, 4), 0.0)

    def probability(self, component: Component, node: Node, samples: int) -> int:
        """Of the high side, in grains."""
        guesses = node.guesses
        # Several samples may visit both sides, and then there is a lesson for every guesser.
        for i in self.admitted if samples > 2 else self.mixture:
            if i not in guesses:
                guesses[i] = self.guessers[i](component, node.variable)
        p = _mixed(self.mixture, guesses)
        low, high = node.sides
        seen = min(low.frequency, high.frequency)
        if seen and min(low.log_sum, high.log_sum) > -math.inf:
            observed = _share(low.log_sum - math.log(low.frequency), high.log_sum - math.log(high.frequency))
            p += (observed - p) * seen / (seen + _PRIOR_SAMPLES)
        return round(p * GRAIN)

    def learn(self, node: Node, log_low: float, log_high: float, samples: int) -> None:
        """From estimates of both sides, each from at least that many samples. The loss is the cross entropy."""
        if self.on_trial or samples < 2 or min(log_low, log_high) == -math.inf:
            return
        truth = _share(log_low, log_high)
        for mixture in self.losses:
            p = _mixed(mixture, node.guesses)
            self.losses[mixture] -= math.sqrt(samples) * (truth * math.log(p) + (1 - truth) * math.log(1 - p))
        self.lessons += 1
        if self.lessons >= _FEWEST_LESSONS:
            self.mixture = min(self.losses, key=self.losses.__getitem__)


def _mixed(mixture: tuple[int, ...], guesses: dict[int, float]) -> float:
    return min(1 - 1 / GRAIN, max(1 / GRAIN, sum([guesses[i] for i in mixture]) / len(mixture)))


def _share(log_low: float, log_high: float) -> float:
    return 1 / (1 + math.exp(min(log_low - log_high, 100)))
