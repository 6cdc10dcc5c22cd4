"""The partial CCDD that sampling grows. Values are weights of sets of models, as integers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import exp, inf, log, log1p, prod

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.core.formula import Literals

_LEAST_UNKNOWN = 0.25


@dataclass(slots=True, eq=False)
class Side:
    """An arc of a decision, or the way to a kernel's core, or the root."""

    ceiling: int  # the upper bound while it is unexplored
    literals: Literals | None = None  # None while it is unexplored
    factor: int = 0  # the weight of the literals and the free variables
    parts: Sequence["Node"] = ()
    refuted: bool = False
    has_model: bool = False  # as far as is known
    frequency: int = 0
    earlier: int = 0  # the samples of the runs that this one resumes, whose estimates are gone
    log_sum: float = -inf  # of the estimates so far, each times its samples

    @property
    def lower(self) -> int:
        return prod([part.lower for part in self.parts], start=self.factor)

    @property
    def upper(self) -> int:
        return (
            self.ceiling
            if self.literals is None
            else prod([part.upper for part in self.parts], start=self.factor)
        )

    @property
    def known(self) -> bool:
        return self.lower == self.upper

    def refute(self) -> None:
        self.literals, self.refuted = (), True

    def unknown_share(self, lower: int) -> float:
        """A guess at how much of its value lies beyond its lower bound. The samples may have missed much."""
        if not lower or self.log_sum == -inf:
            return 1
        return max(_LEAST_UNKNOWN, 1 - exp(min(0, log(lower * self.frequency) - self.log_sum)))

    def record(self, samples: int, logarithm: float) -> None:
        self.frequency += samples
        if logarithm > -inf:
            smaller, larger = sorted([self.log_sum, logarithm + log(samples)])
            self.log_sum = larger + log1p(exp(smaller - larger))


@dataclass(slots=True, eq=False)
class Node:
    """A component: an unknown leaf until it has sides, and a known one once its bounds meet."""

    size: int  # its variables
    shown: int  # how many of them are
    upper: int
    lower: int = 0
    variable: int = 0
    equivalences: list[Equivalence] | None = None
    sides: list[Side] = field(default_factory=list)  # low and high, or a kernel's one
    guesses: dict[int, float] = field(default_factory=dict)  # at the marginal, by guesser
    grains: int = 0  # the probability of the high side when it was last drawn
    tried: bool = False  # by the exact counter

    @property
    def known(self) -> bool:
        return self.lower == self.upper

    def close(self, value: int) -> None:
        self.lower = self.upper = value
        self.sides = []

    def update(self) -> None:
        """Eq. 1. A node whose parts were closed by way of other parents is behind, but never wrong."""
        if self.sides:
            self.lower = sum([side.lower for side in self.sides])
            self.upper = sum([side.upper for side in self.sides])
            if self.known:
                self.close(self.lower)


def children_first(root: Side) -> list[Node]:
    reached = dict.fromkeys(root.parts)
    pending = list(reached)
    while pending:
        for side in pending.pop().sides:
            pending += [part for part in side.parts if part not in reached]
            reached.update(dict.fromkeys(side.parts))
    return sorted(reached, key=lambda node: node.size)  # each step takes a variable away
