"""One proof of the whole formula, or at the timeout of bounds."""

import math
import warnings

from nnf2trace.certifying.stream import prove_and_check, wind_up_in_time
from nnf2trace.core.count import Count
from nnf2trace.core.errors import Notice, OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import can_bound, why_unbounded
from nnf2trace.formats.output import Output, attempting, writing
from nnf2trace.proving.prover import Plan

_FIRST_TRY = 0.8  # of the timeout, for a format that cannot state bounds


def certify_whole(
    formula: Formula, plan: Plan, output: Output | None, jobs: int, may_switch: bool, clock: Clock
) -> Count:
    """With `may_switch`, a format that runs out of time gives way to mice+."""
    if plan.writer.intervals or not (may_switch and clock.asked < math.inf and can_bound(formula)):
        return _to_the_end(formula, plan, output, jobs, clock)
    proved = None
    try:
        with attempting(output, clock) as write:
            clock.phase(_FIRST_TRY * clock.asked)
            proved = prove_and_check(formula, plan, write, clock, jobs)
            clock.overtime()
        return proved
    except OutOfTime:
        if proved:  # the output has stalled, and would again
            raise
    proved = _to_the_end(formula, plan._replace(format="mice+"), output, jobs, clock)
    hint = f"; {plan.hint}" * plan.forgoes_steps
    warnings.warn(f"{plan.format} ran out of time, so the proof is in mice+{hint}", Notice, stacklevel=4)
    return proved


def _to_the_end(formula: Formula, plan: Plan, output: Output | None, jobs: int, clock: Clock) -> Count:
    if plan.writer.intervals:
        plan = plan._replace(relaxing=wind_up_in_time(clock, formula))
    try:
        with writing(output, clock) as write:
            return prove_and_check(formula, plan, write, clock, jobs)
    except OutOfTime as late:
        if not can_bound(formula):
            late.message += f" ({why_unbounded(formula)})"
        raise
