"""Runs a plan's strategies against each other.

Which search will win is not known at first, so each holds its proof back until it is chosen.
"""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from nnf2trace.core.question import Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.formats.output import Write
from nnf2trace.proving import budgets
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.strategies import GLIMPSE, ByEvents, Preprocessed, Steering, Strategy, Straying
from nnf2trace.proving.writers.formats import NO_PROOF
from nnf2trace.proving.writers.writer import Subject

if TYPE_CHECKING:
    from nnf2trace.proving.preprocessing.reduction import Reduction
    from nnf2trace.proving.search.decomposition import Decomposition


class TooWide(Exception):
    """The search was given up, as the plan's `widest` asks."""

    def __init__(self, width: float) -> None:
        self.width = width


class _Valve:
    def __init__(self) -> None:
        self._held: list[bytes] = []
        self._write: Write = self._held.append
        self.bytes = 0

    def write(self, chunk: bytes) -> None:
        self.bytes += len(chunk)
        self._write(chunk)

    def open(self, write: Write) -> None:
        self._write = write
        while self._held:
            write(self._held.pop(0))


class _Runner(NamedTuple):
    strategy: Strategy
    attempt: Attempt
    valve: _Valve
    narrowest: "Decomposition | None"  # of its formula, so far


class _Race:
    def __init__(self, plan: Plan, clock: Clock, weigh: bool) -> None:
        self._plan, self._clock, self._weigh = plan, clock, weigh
        # What the choices go by. The clock's own deadline still stops the work.
        self._deadline = Deadline.after(None) if plan.options.repeats else clock.deadline

    def winner(self) -> _Runner:
        plan, (first, *others) = self._plan, self._plan.strategies
        start = plan.options.head_start
        leader = self._runner(first, Subject(plan, start and start.reduction), start and start.steering)
        for strategy in others:
            is_late = partial(self._is_late, strategy, leader)
            if is_late() or not strategy.suits(plan.question, leader.attempt.size):
                continue
            if leader.attempt.ends_within(strategy.wait(plan.question), unless=is_late):
                break
            if not is_late():
                challenge = self._challenged if strategy.preprocesses else self._looked_again
                leader = challenge(leader, strategy)
            width = leader.attempt.size.width
            if width > plan.options.widest and not leader.attempt.ends_within(GLIMPSE):
                raise TooWide(width)
        return leader

    def follower(self) -> tuple[Attempt, _Valve]:
        """Of two walks along the plan's DAG, the one that gets further in it."""
        plan, clock, valve = self._plan, self._clock, _Valve()
        first = Attempt(Subject(plan), valve.write, clock, weigh=self._weigh)
        has_ended = first.ends_within(
            Straying.trial, unless=lambda: Straying.is_ruled_out(first.decisions, first.visited)
        )
        if has_ended or not Straying.shows(first.decisions, first.visited):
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

    def _is_late(self, strategy: Strategy, leader: _Runner) -> bool:
        is_full = leader.valve.bytes > budgets.HELD_SHARE * self._plan.memory
        return strategy.is_late(self._deadline) or (is_full and not strategy.preprocesses)

    def _looked_again(self, leader: _Runner, strategy: Strategy) -> _Runner:
        """The new leader."""
        from nnf2trace.proving.search.priorities import narrowed, size_of

        if leader.narrowest is None:
            return leader
        narrowest = narrowed(leader.narrowest, strategy.work(self._deadline), self._clock)
        if strategy.beats(self._plan.question, size_of(narrowest), leader.attempt.size):
            steering = leader.attempt.bequest()._replace(order=narrowest.order(), insists=strategy.insists)
            if not self._clock.winding_up:
                return self._runner(strategy, leader.attempt.subject, steering)
        return leader._replace(narrowest=narrowest)

    def _challenged(self, leader: _Runner, strategy: Strategy) -> _Runner:
        """The new leader."""
        self._clock.report.say(f"trying {strategy.name}")
        subject = Subject(self._plan, self._reduction(strategy))
        if self._clock.winding_up:
            return leader
        other = self._runner(strategy, subject)
        if strategy.beats(self._plan.question, other.attempt.size, leader.attempt.size):
            leader, other = other, leader
        if strategy.turns:
            return self._after_turns(leader, other, strategy)
        is_narrower = other.attempt.size.width < leader.attempt.size.width
        if not is_narrower or leader.attempt.ends_within(strategy.trial):
            return leader
        return other if other.attempt.ends_within(strategy.trial) else leader

    def _after_turns(self, leader: _Runner, loser: _Runner, strategy: Strategy) -> _Runner:
        for _ in range(strategy.turns):
            if leader.attempt.ends_within(3 * strategy.trial) or strategy.is_late(self._deadline):
                break
            if loser.attempt.ends_within(strategy.trial):
                return loser
        return leader

    def _runner(self, strategy: Strategy, subject: Subject, given: Steering | None = None) -> _Runner:
        valve, steering = _Valve(), given or Steering(strategy.work(self._deadline))
        attempt = Attempt(subject, valve.write, self._clock, weigh=self._weigh, steering=steering)
        return _Runner(strategy, attempt, valve, attempt.decomposition)

    def _reduction(self, strategy: Strategy) -> "Reduction":
        from nnf2trace.proving.preprocessing.schedule import preprocess

        plan = self._plan
        steps: list[bytes] = []
        write = None if plan.format is NO_PROOF else steps.append
        keeps_shown = plan.may_retry or plan.question.survives not in (Survives.COUNT, Survives.MODELS)
        after = None
        if plan.options.scouts:
            from nnf2trace.proving.head_start import with_room

            after = with_room(plan.formula)
            steps += after.steps
        if isinstance(strategy, ByEvents):
            from nnf2trace.proving.preprocessing.events import by_events

            reduction = by_events(plan.formula, write, self._clock, plan.question.kept, after)
        else:
            reduction = preprocess(
                plan.formula,
                write,
                self._clock,
                keeps_shown=keeps_shown,
                kept=plan.question.kept,
                after=after,
            )
        return replace(reduction, steps=steps)


def race(plan: Plan, write: Write, clock: Clock, *, weigh: bool = False) -> Attempt:
    """The search that has won, which may have far to go yet. From now on it writes to `write`."""
    strategy, attempt, valve, _ = _Race(plan, clock, weigh).winner()
    if len(plan.strategies) > 1:
        clock.report.say(f"the search that won is of {strategy.name}")
    valve.open(write)
    return attempt


def follow(plan: Plan, write: Write, clock: Clock, *, weigh: bool = False) -> Attempt:
    """As `race`, for a plan that may retry its DAG."""
    attempt, valve = _Race(plan, clock, weigh).follower()
    valve.open(write)
    return attempt
