"""Carries out a plan."""

import math
from typing import TYPE_CHECKING

from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write, discard
from nnf2trace.proving import budgets
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.plan import Plan, Purpose, Route, planned
from nnf2trace.proving.race import follow, race
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.writers.formats import MICE, Can
from nnf2trace.proving.writers.writer import Subject

if TYPE_CHECKING:
    from nnf2trace.formats.draft import Draft

_LONG_EFFORT = 2_000_000_000  # about half a minute
_LARGE_MEGABYTES = 32


def prove(plan: Plan, write: Write, clock: Clock, *, weigh: bool = False) -> Count:
    """What the proof states, unverified. It is of models, unless `weigh` asks for the weighted count.

    Raises WrongDag unless the plan's DAG is the formula's.
    """
    if plan.options.memory and Can.FORGET not in plan.format.can:
        write = _guarded(write, plan, plan.options.memory)
    if plan.format is MICE and plan.options.format is None:
        write = _measured(write)
    attempt = _begun(plan, write, clock, weigh)
    if plan.strategies and plan.may_end_in_bounds and clock.deadline.wind_up < math.inf:
        attempt.dive_in_time()
    models = _hinting(attempt) if plan.forgoes_preprocessing else attempt.models()
    clock.report.say(f"the walk took {attempt.decisions:,} decisions")
    if clock.deadline.spare and models.lower < models.upper:
        from nnf2trace.proving.relaxation.proof import relax

        models = Interval(models.lower, relax(attempt, models.upper, clock.deadline.spare, clock))
    return attempt.finish(models)


def compiled(plan: Plan, clock: Clock) -> Dag:
    """For a plan whose purpose is to compile."""
    return drafted(plan, discard, clock).dag(clock)


def drafted(plan: Plan, write: Write, clock: Clock) -> "Draft":
    """The text of what `compiled` gives. `write` gets the proof, if the plan has one."""
    from nnf2trace.proving.writers.dag import DagWriter

    attempt = _begun(plan, write, clock, weigh=False)
    attempt.finish()
    assert isinstance(attempt.writer, DagWriter)
    return attempt.writer.draft


def tell_plan(plan: Plan, clock: Clock) -> None:
    if clock.report.is_heard:
        from nnf2trace.proving.account import of_plan

        for line in of_plan(plan):
            clock.report.say(line)


def _begun(plan: Plan, write: Write, clock: Clock, weigh: bool) -> Attempt:
    tell_plan(plan, clock)
    dag, reduction = plan.dag, None
    if dag and plan.route is Route.SEARCH_ANEW:
        anew = f"{plan.format.name} cannot state the preprocessing, so the search starts anew"
        notify(f"{anew}; try --format mice+", dag.file)
    if dag is None or plan.route is Route.SEARCH_ANEW:
        return race(plan, write, clock, weigh=weigh)
    if plan.may_retry:
        return follow(plan, write, clock, weigh=weigh)
    if plan.route is Route.COMPLETE_FIRST:
        completing = plan.options._replace(purpose=Purpose.COMPILE, format="ccdd")
        whole = compiled(planned(plan.question, dag, completing), clock)
        plan = planned(plan.settled, whole, plan.options)
    elif dag.steps:
        from nnf2trace.proving.preprocessing.replay import replayed

        reduction = replayed(plan.formula, dag, clock)
    return Attempt(Subject(plan, reduction), write, clock, weigh=weigh)


def _hinting(attempt: Attempt) -> Interval:
    """A search that takes long names the format that would allow preprocessing."""
    hint = attempt.subject.plan.hint
    try:
        if not attempt.ends_within(_LONG_EFFORT):
            notify(hint)
        return attempt.models()
    except OutOfTime as late:
        late.message += f" ({hint})"
        raise


def _guarded(write: Write, plan: Plan, memory: int) -> Write:
    from nnf2trace.core.runtime.memory import guard

    complaint = f"{plan.format.name} cannot keep to --memory; --format mice+ can"
    check = guard(budgets.UNFORGETTING_SHARE * memory, complaint)

    def guarded(chunk: bytes) -> object:
        check()
        return write(chunk)

    return guarded


def _measured(write: Write) -> Write:
    """Standard MICE is the default since other checkers read it, and it can be a hundred times as long as mice+."""
    room = _LARGE_MEGABYTES * 10**6

    def measured(chunk: bytes) -> object:
        nonlocal room
        if 0 <= room < len(chunk):
            notify(
                f"the proof has passed {_LARGE_MEGABYTES} MB in standard MICE, which other checkers can read; "
                "with --format mice+ it is often far smaller and quicker"
            )
        room -= len(chunk)
        return write(chunk)

    return measured
