"""Which searches are tried, and for how long. race.py runs them, and so does the estimator's exact attempt.

The first search leads. Each later one is set up once the leader has had some effort, and may take the lead from it.
A unit of effort takes about 10 ns.
"""

from enum import Flag, auto
from typing import NamedTuple

from nnf2trace.core.formula import Formula
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.deadline import Deadline


class Patience(NamedTuple):
    """With a tree decomposition: seconds for each greedy order, or if it has any, for goatd's portfolio instead."""

    greedy: float = 1
    portfolio: float = 0
    repeats: bool = False  # in place of seconds, the graph's size limits the work, so each run finds the same


USUAL = Patience()


class Size(NamedTuple):
    """Of what a search has before it."""

    variables: int  # in the parts that are worth a decomposition
    width: float


class Strategy:
    """A search of the leader's formula, which takes the lead if its tree decomposition is narrower."""

    name = "the formula as it is"
    preprocesses = False  # then it serves only the uses that allow it
    repeats = True  # it can be left to go by effort alone, so that a run can be repeated exactly
    # Once this is set up, the new leader gets that much effort. So does the loser, if it is the narrower of the two.
    trial = 0
    # If it has any, the two instead take so many turns, of three trials for the new leader and one for the loser.
    # They stop sooner if it grows too late for this search, since a proof that is held back must still be checked.
    turns = 0

    def suits(self, question: Question, leader: Size) -> bool:
        return True

    def wait(self, formula: Formula) -> int:
        """The effort that the leader gets before this is set up."""
        return 0

    def patience(self, deadline: Deadline) -> Patience | None:
        """None if it is too late for this search."""
        return USUAL

    def beats(self, question: Question, own: Size, leader: Size) -> bool:
        return own.width < leader.width


class Glance(Strategy):
    """Many formulas, such as most feature models, take less time to count than to preprocess."""

    def patience(self, deadline: Deadline) -> Patience:
        return Patience(greedy=0.05)


class Preprocessed(Strategy):
    name = "the preprocessed formula"
    preprocesses = True
    trial = 20_000_000  # elimination can widen the decomposition, and the narrower one deserves a chance
    longest_wait = 25_000_000
    little_gain = 0.6  # the share of the variables that is left
    little_narrower = 0.8  # with all variables kept, preprocessing that narrows less than this mostly harms

    def wait(self, formula: Formula) -> int:
        """About what preprocessing costs."""
        return min(self.longest_wait, 2_000_000 + 800 * len(formula.clauses))

    def beats(self, question: Question, own: Size, leader: Size) -> bool:
        if question.formula.shown is not None:  # hidden variables are never decided, so the size says little
            return True
        narrower = self.little_narrower if question.survives is Survives.VARIABLES else 1
        return own.width < narrower * leader.width or own.variables <= self.little_gain * leader.variables


class PreprocessedTree(Preprocessed):
    little_gain = (
        0  # a fault tree's gates are easy to eliminate, and their loss alone does not help the search
    )


class SecondLook(Strategy):
    """A search that has gone on for a second is worth a better decomposition, and a new start with that."""

    name = "a second, narrower decomposition"
    repeats = False
    effort = 100_000_000
    least_seconds, timeout_share = 0.25, 0.01
    sparse = 4  # variables to each unit of width; with fewer, the decomposition hardly steers the search
    nearly_narrow = 30  # up to this width, it may well find one that is narrow enough to follow strictly

    def suits(self, question: Question, leader: Size) -> bool:
        is_dense = leader.variables < self.sparse * leader.width and leader.width > self.nearly_narrow
        return question.formula.shown is not None or not is_dense

    def wait(self, formula: Formula) -> int:
        return self.effort

    def patience(self, deadline: Deadline) -> Patience | None:
        if 3 * deadline.elapsed > deadline.due:
            return None
        share = self.timeout_share * deadline.due if deadline.is_set else 0
        return Patience(portfolio=max(self.least_seconds, share))


class EarlySecondLook(SecondLook):
    """Between samples, a search gets only a part of the time."""

    effort = 20_000_000
    widest = 64  # beyond this, a narrower decomposition steers the search more, but can do so for the worse

    def suits(self, question: Question, leader: Size) -> bool:
        return leader.width <= self.widest


class ByEvents(Strategy):
    """For a fault tree with no narrow decomposition. Nothing tells beforehand whether this will be the quicker."""

    name = "the basic events alone, with the gates hidden"
    preprocesses = True
    repeats = False
    trial, turns = 15_000_000, 25
    hopeless = 64  # a decomposition that is wider hardly steers the leader

    def suits(self, question: Question, leader: Size) -> bool:
        may_hide = question.survives in (Survives.COUNT, Survives.MODELS)
        return may_hide and leader.width > SecondLook.nearly_narrow

    def patience(self, deadline: Deadline) -> Patience | None:
        return None if 3 * deadline.elapsed > deadline.due else USUAL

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


class Use(Flag):
    PLAIN = auto()  # a search that cannot be preprocessed
    PREPROCESSING = auto()  # one that can
    FAULT_TREE = auto()  # one that can, of a fault tree with all its events shown
    SAMPLING = (
        auto()
    )  # the estimator's exact attempt. It keeps to the samples' formula, which is preprocessed already


STRATEGIES = [
    (Strategy(), Use.PLAIN | Use.SAMPLING),
    (Glance(), Use.PREPROCESSING | Use.FAULT_TREE),
    (Preprocessed(), Use.PREPROCESSING),
    (PreprocessedTree(), Use.FAULT_TREE),
    (SecondLook(), Use.PREPROCESSING | Use.FAULT_TREE),
    (ByEvents(), Use.FAULT_TREE),
    (EarlySecondLook(), Use.SAMPLING),
]


def strategies(use: Use, *, repeats: bool = False) -> tuple[Strategy, ...]:
    may_preprocess = use in Use.PREPROCESSING | Use.FAULT_TREE
    serving = [own for own, uses in STRATEGIES if use in uses and (may_preprocess or not own.preprocesses)]
    return tuple(own for own in serving if own.repeats or not repeats)
