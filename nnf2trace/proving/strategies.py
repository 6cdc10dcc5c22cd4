"""Which searches are tried, and for how long. race.py runs them, and so does the estimator's exact attempt.

The first search leads. Each later one is set up once the leader has had some effort, and may take the lead from it.
A unit of effort takes about 10 ns.
"""

import math
from collections.abc import Sequence
from enum import Flag, auto
from typing import NamedTuple

from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.deadline import Deadline

EFFORT_PER_SECOND = 100_000_000
GLIMPSE = 3_000_000  # for a leader that is about to be given up


class Size(NamedTuple):
    """Of what a search has before it."""

    variables: int  # in the parts that are worth a decomposition
    width: float = math.inf
    mass: float = math.inf  # a search that follows the decomposition makes at most 2^mass decisions
    strict: bool = False  # it does so, whatever its conflicts say

    @property
    def is_narrow(self) -> bool:
        """Then a search that follows the decomposition strictly is sure to end in reasonable time."""
        return self.width <= 24

    @property
    def is_sparse(self) -> bool:
        """Then such a search is mostly the quicker in a long run. Else conflicts are the better guide."""
        return self.is_narrow or (self.width <= 80 and self.variables >= 3 * self.width)

    def is_followed(self, insists: bool) -> bool:
        return self.is_sparse if insists else self.is_narrow


class Steering(NamedTuple):
    """What a search begins with."""

    work: int | None = None  # for finding a tree decomposition
    order: Sequence[
        int
    ] = ()  # an earlier search's decomposition, as the order in which it eliminates variables
    insists: bool = False  # it follows a sparse decomposition strictly, and not only a narrow one
    model: Sequence[int] = ()  # an earlier search's last, which may have been hard to find


class Strategy:
    """A search of the leader's formula, which takes the lead if its tree decomposition is narrower."""

    name = "the formula as it is"
    preprocesses = False  # then it serves only the uses that allow it
    decomposing = 100_000_000  # the effort for its decomposition
    time_share = 0.1  # of the time that is left, at most, for that
    # If the loser is the narrower of the two, the new leader and then the loser each get that much effort.
    trial = 0
    # If it has any, the two instead take so many turns, of three trials for the new leader and one for the loser.
    turns = 0
    insists = False  # see Steering
    is_early = True  # it is tried before a search is cut into cubes
    latest = math.inf  # as a share of the timeout, since a proof that is held back must still be checked

    def suits(self, question: Question, leader: Size) -> bool:
        return True

    def wait(self, question: Question) -> int:
        """The effort that the leader gets before this is set up."""
        return 0

    def is_late(self, deadline: Deadline) -> bool:
        return deadline.elapsed > self.latest * deadline.due

    def work(self, deadline: Deadline) -> int:
        """For its decomposition."""
        return int(min(self.decomposing, self.time_share * deadline.left * EFFORT_PER_SECOND))

    def beats(self, question: Question, own: Size, leader: Size) -> bool:
        return own.width < leader.width


class Glance(Strategy):
    """Many formulas, such as most feature models, take less time to count than to preprocess."""

    decomposing = 8_000_000


class Preprocessed(Strategy):
    name = "the preprocessed formula"
    preprocesses = True
    trial = 20_000_000  # elimination can widen the decomposition, and the narrower one deserves a chance
    longest_wait = 25_000_000
    little_gain = 0.6  # the share of the variables that is left
    little_narrower = 0.8  # with all variables kept, preprocessing that narrows less than this mostly harms

    def wait(self, question: Question) -> int:
        """About what preprocessing costs. Variables are kept only once it has won a race and eliminated them."""
        return 0 if question.kept else min(self.longest_wait, 2_000_000 + 800 * len(question.formula.clauses))

    def beats(self, question: Question, own: Size, leader: Size) -> bool:
        if question.formula.shown is not None:  # hidden variables are never decided, so the size says little
            return True
        narrower = self.little_narrower if question.survives is Survives.VARIABLES else 1
        return own.width < narrower * leader.width or own.variables <= self.little_gain * leader.variables


class PreprocessedTree(Preprocessed):
    """A fault tree's gates are easy to eliminate, and their loss alone does not help the search."""

    little_gain = 0


class Look(Strategy):
    """A search that goes on is worth more work on its decomposition, and a new start if that gains enough."""

    name = "a narrower decomposition"
    latest = 1 / 3
    hoped = 0.8  # the share of the width that may be left

    def __init__(self, after: int, decomposing: int, gain: float, *, insists: bool = True) -> None:
        self.after, self.decomposing, self.gain, self.insists = after, decomposing, gain, insists
        self.is_early = after < EFFORT_PER_SECOND

    def suits(self, question: Question, leader: Size) -> bool:
        return Size(leader.variables, self.hoped * leader.width).is_sparse

    def wait(self, question: Question) -> int:
        return self.after

    def beats(self, question: Question, own: Size, leader: Size) -> bool:
        turns_strict = self.insists and own.is_sparse and not leader.strict
        return turns_strict or own.mass < leader.mass - self.gain


class ByEvents(Strategy):
    """For a fault tree with no narrow decomposition. Nothing tells beforehand whether this will be the quicker."""

    name = "the basic events alone, with the gates hidden"
    preprocesses = True
    trial, turns, latest = 15_000_000, 25, 1 / 3
    narrow, hopeless = 30, 64  # a decomposition that is wider hardly steers the leader

    def suits(self, question: Question, leader: Size) -> bool:
        may_hide = question.survives in (Survives.COUNT, Survives.MODELS)
        return may_hide and leader.width > self.narrow

    def beats(self, question: Question, own: Size, leader: Size) -> bool:
        return leader.width > self.hopeless


class Straying:
    """A DAG that was compiled from a preprocessed formula, as ours may be, can fit the given clauses badly.

    A walk that follows it then decides more often than the DAG does, and the preprocessed formula gets a trial.
    """

    trial = 25_000_000
    decisions_per_node, few_decisions = 1.5, 1_000  # along a DAG that fits, it is one for each node

    @classmethod
    def shows(cls, decisions: int, nodes: int) -> bool:
        return decisions > cls.few_decisions + cls.decisions_per_node * nodes

    @classmethod
    def is_ruled_out(cls, decisions: int, nodes: int) -> bool:
        """Then the trial ends early, and the checker need not wait for the proof."""
        return cls.few_decisions < decisions <= 1.05 * nodes


class Use(Flag):
    PLAIN = auto()  # a search that cannot be preprocessed
    PREPROCESSING = auto()  # one that can
    FAULT_TREE = auto()  # one that can, of a fault tree with all its events shown
    SAMPLING = auto()  # the estimator's exact attempt, on the samples' formula, which is preprocessed already


STRATEGIES = [
    (Strategy(), Use.PLAIN | Use.SAMPLING),
    (Glance(), Use.PREPROCESSING | Use.FAULT_TREE),
    (Preprocessed(), Use.PREPROCESSING),
    (PreprocessedTree(), Use.FAULT_TREE),
    (
        Look(after=6_000_000, decomposing=5_000_000, gain=0.5, insists=False),
        Use.PREPROCESSING | Use.FAULT_TREE,
    ),
    (Look(after=20_000_000, decomposing=15_000_000, gain=0.5, insists=False), Use.SAMPLING),
    (Look(after=40_000_000, decomposing=15_000_000, gain=1), Use.PREPROCESSING | Use.FAULT_TREE),
    (ByEvents(), Use.FAULT_TREE),
    (Look(after=200_000_000, decomposing=50_000_000, gain=1.5), Use.PREPROCESSING | Use.SAMPLING),
    (Look(after=600_000_000, decomposing=150_000_000, gain=2), Use.PREPROCESSING),
]


def strategies(use: Use) -> tuple[Strategy, ...]:
    may_preprocess = use in Use.PREPROCESSING | Use.FAULT_TREE
    return tuple(own for own, uses in STRATEGIES if use in uses and (may_preprocess or not own.preprocesses))


def before_cubes(planned: Sequence[Strategy]) -> tuple[Strategy, ...]:
    """All cubes gain by one more look, so it does not wait for its turn."""
    early = tuple(own for own in planned if own.is_early)
    return early if len(early) == len(planned) else (*early, Look(after=0, decomposing=40_000_000, gain=1))


IN_A_CUBE = (Strategy(), Look(after=300_000_000, decomposing=100_000_000, gain=2))
