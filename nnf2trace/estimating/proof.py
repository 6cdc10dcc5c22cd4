"""The proof of a run's bounds, in the time that is left."""

import math
import warnings
from contextlib import suppress

from nnf2trace.certifying.stream import prove_and_check, wind_up_in_time
from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import Notice, OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import real
from nnf2trace.core.runtime.clock import Allowance
from nnf2trace.estimating.partial_kc import PartialKC
from nnf2trace.formats.output import Output, attempting
from nnf2trace.proving.prover import Plan

_CLOSING_SHARE = 0.25  # of the time for the proof; most of it goes to a relaxation
_FAR = 2  # a bound that is worse by this factor is worth a notice


def prove_bounds(
    cnf: Formula,
    sampler: PartialKC,
    dag: Dag,
    trace: Output,
    preprocess: bool,
    limited: bool,
    interrupted: bool,
) -> Count | None:
    """What the checker accepts, or None if there was no time for that.

    The proof follows the DAG. If the exact attempt has counted more, it is a search until the time is up.
    A run with a `limited` number of samples must repeat, and so goes by effort alone.
    """
    clock, found = sampler.clock, sampler.findings

    def attempt(plan: Plan) -> Count:
        with attempting(trace, clock) as write:
            return prove_and_check(cnf, plan, write, clock)

    proved = None
    if not interrupted:
        timed = wind_up_in_time(clock, cnf, (clock.asked + clock.latest) / 2, _CLOSING_SHARE)
        relaxing = Allowance(sampler.relaxing_effort, timed.seconds if timed else math.inf)
        plan = Plan(
            "mice+", dag, False, preprocess, sampler.settings.memory, relaxing=relaxing, own_weights=True
        )
        if timed and not limited:
            plan = plan._replace(dag=None if sampler.search_leads else dag, relaxing=timed)
        with suppress(KeyboardInterrupt, OutOfTime):
            proved = attempt(plan)
    try:
        if proved is None:  # the answer is still due, so prove what takes no search
            clock.overtime(wind_up_after=0)
            proved = attempt(Plan("mice+", dag))
    except OutOfTime:
        warnings.warn("there was no time for a proof, so the trace is not written", Notice, stacklevel=3)
        return None
    is_weaker = _FAR * real(proved.lower) < found.lower or real(proved.upper) > _FAR * found.upper
    if clock.winding_up and (is_weaker or (found.closed and proved.count is None)):
        doubt = "there was no time to prove all that the run found; the bounds are the proof's"
        warnings.warn(doubt, Notice, stacklevel=3)
    return proved
