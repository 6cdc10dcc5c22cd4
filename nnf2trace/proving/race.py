"""Runs a plan's strategies against each other.

Which search will win is not known at first, so each holds its proof back until it is chosen.
"""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from nnf2trace.core.question import Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.strategies import ByEvents, Patience, Preprocessed, Strategy, Straying
from nnf2trace.proving.writers.formats import NO_PROOF
from nnf2trace.proving.writers.writer import Subject

if TYPE_CHECKING:
    from nnf2trace.proving.preprocessing.reduction import Reduction


class _Valve:
    def __init__(self) -> None:
        self._held: list[bytes] = []
        self._write: Write = self._held.append

    def write(self, chunk: bytes) -> None:
        self._write(chunk)

    def open(self, write: Write) -> None:
        self._write = write
        while self._held:
            write(self._held.pop(0))


class _Runner(NamedTuple):
    strategy: Strategy
    attempt: Attempt
    valve: _Valve


class _Race:
    def __init__(self, plan: Plan, clock: Clock, weigh: bool) -> None:
        self._plan, self._clock, self._weigh = plan, clock, weigh

    def winner(self) -> _Runner:
        plan, (first, *others) = self._plan, self._plan.strategies
        leader = self._runner(first, Subject(plan))
        assert leader  # it is never too late for the first
        for strategy in others:
            if not strategy.suits(plan.question, leader.attempt.size):
                continue
            if leader.attempt.ends_within(strategy.wait(plan.formula)):
                break
            leader = self._challenged(leader, strategy)
        return leader

    def follower(self) -> tuple[Attempt, _Valve]:
        """Of two walks along the plan's DAG, the one that gets further in it."""
        plan, clock, valve = self._plan, self._clock, _Valve()
        first = Attempt(Subject(plan), valve.write, clock, weigh=self._weigh)
        if first.ends_within(Straying.trial) or not Straying.shows(first.decisions, first.visited):
            return first, valve
        clock.report.say("the DAG fits the clauses badly, so trying it on the preprocessed formula")
        reduction, other_valve = self._reduction(Preprocessed()), _Valve()
        if clock.winding_up:
            return first, valve
        # The DAG says nothing of the hidden variables that are pinned, so the walk must know them as hidden.
        reduction = replace(reduction, formula=replace(reduction.formula, shown=plan.formula.shown))
        other = Attempt(Subject(plan, reduction), other_valve.write, clock, weigh=self._weigh)
        if other.ends_within(Straying.trial) or other.visited > first.visited:
            clock.report.say("the proof follows the DAG on the preprocessed formula")
            return other, other_valve
        return first, valve

    def _challenged(self, leader: _Runner, strategy: Strategy) -> _Runner:
        """The new leader."""
        if (other := self._runner(strategy, leader.attempt.subject)) is None:
            return leader
        if strategy.beats(self._plan.question, other.attempt.size, leader.attempt.size):
            leader, other = other, leader
        if strategy.turns:
            return self._after_turns(leader, other, strategy)
        if not strategy.trial or leader.attempt.ends_within(strategy.trial):
            return leader
        is_narrower = other.attempt.size.width < leader.attempt.size.width
        return other if is_narrower and other.attempt.ends_within(strategy.trial) else leader

    def _after_turns(self, leader: _Runner, loser: _Runner, strategy: Strategy) -> _Runner:
        for _ in range(strategy.turns):
            if (
                leader.attempt.ends_within(3 * strategy.trial)
                or strategy.patience(self._clock.deadline) is None
            ):
                break
            if loser.attempt.ends_within(strategy.trial):
                return loser
        return leader

    def _runner(self, strategy: Strategy, subject: Subject) -> _Runner | None:
        """None if it is too late."""
        clock, valve = self._clock, _Valve()
        if (patience := strategy.patience(clock.deadline)) is None:
            return None
        clock.report.say(f"trying {strategy.name}")
        if strategy.preprocesses:
            subject = Subject(self._plan, self._reduction(strategy))
            if clock.winding_up:
                return None
        if self._plan.options.repeats:
            patience = Patience(repeats=True)
        return _Runner(strategy, Attempt(subject, valve.write, clock, patience, weigh=self._weigh), valve)

    def _reduction(self, strategy: Strategy) -> "Reduction":
        from nnf2trace.proving.preprocessing.schedule import preprocess

        plan = self._plan
        steps: list[bytes] = []
        write = None if plan.format is NO_PROOF else steps.append
        keeps_shown = plan.may_retry or plan.question.survives not in (Survives.COUNT, Survives.MODELS)
        if isinstance(strategy, ByEvents):
            from nnf2trace.proving.preprocessing.events import by_events

            reduction = by_events(plan.formula, write, self._clock, plan.question.kept)
        else:
            reduction = preprocess(
                plan.formula, write, self._clock, keeps_shown=keeps_shown, kept=plan.question.kept
            )
        return replace(reduction, steps=steps)


def race(plan: Plan, write: Write, clock: Clock, *, weigh: bool = False) -> Attempt:
    """The search that has won, which may have far to go yet. From now on it writes to `write`."""
    strategy, attempt, valve = _Race(plan, clock, weigh).winner()
    if len(plan.strategies) > 1:
        clock.report.say(f"the search that won is of {strategy.name}")
    valve.open(write)
    return attempt


def follow(plan: Plan, write: Write, clock: Clock, *, weigh: bool = False) -> Attempt:
    """As `race`, for a plan that may retry its DAG."""
    attempt, valve = _Race(plan, clock, weigh).follower()
    valve.open(write)
    return attempt
