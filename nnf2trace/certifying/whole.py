"""One proof of the whole formula, or at the timeout of bounds."""

from nnf2trace.certifying.stream import closing_in_time, prove_and_check
from nnf2trace.core.count import Count
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import can_bound, why_unbounded
from nnf2trace.formats.output import Output, attempting, writing
from nnf2trace.proving import budgets
from nnf2trace.proving.plan import Plan


def certify_whole(plan: Plan, output: Output | None, jobs: int, clock: Clock) -> Count:
    deadline = clock.deadline
    if plan.fallback is None or not deadline.is_set:
        return _to_the_end(plan, output, jobs, clock)
    proved = None
    try:
        with attempting(output, clock.overtime()) as write:
            first_try = clock.by(deadline.until(budgets.FIRST_TRY * deadline.due))
            proved = prove_and_check(plan, write, first_try, jobs)
        return proved
    except OutOfTime:
        if proved:  # the output has stalled, and would again
            raise
    proved = _to_the_end(plan.fallback, output, jobs, clock)
    hint = f"; {plan.hint}" * plan.forgoes_preprocessing
    notify(f"{plan.format.name} ran out of time, so the proof is in {plan.fallback.format.name}{hint}")
    return proved


def _to_the_end(plan: Plan, output: Output | None, jobs: int, clock: Clock) -> Count:
    clock = closing_in_time(plan, budgets.CERTIFYING, clock)
    try:
        with writing(output, clock) as write:
            return prove_and_check(plan, write, clock, jobs)
    except OutOfTime as late:
        if not can_bound(plan.formula):
            late.message += f" ({why_unbounded(plan.formula)})"
        raise
