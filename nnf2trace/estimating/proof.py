"""The proof of a run's bounds, in the time that is left."""

from contextlib import suppress

from nnf2trace.certifying.planning import vouched
from nnf2trace.certifying.stream import prove_and_check
from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import real
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Allowance
from nnf2trace.estimating.partial_kc import PartialKC
from nnf2trace.formats.output import Output, attempting
from nnf2trace.proving import budgets
from nnf2trace.proving.plan import Options, Purpose

_FAR = 2  # a bound that is worse by this factor is worth a notice


def prove_bounds(
    cnf: Formula,
    sampler: PartialKC,
    dag: Dag,
    trace: Output,
    clock: Clock,
    *,
    preprocess: bool,
    limited: bool,
    interrupted: bool,
) -> Count | None:
    """What the checker accepts, or None if there was no time for that.

    The proof follows the DAG. If the exact attempt has counted more, it is a search until the time is up.
    A run with a `limited` number of samples must repeat, and so goes by effort alone.
    """
    deadline, found = clock.deadline, sampler.findings
    options = Options(Purpose.CHECK, preprocess=preprocess, memory=sampler.settings.memory)

    def attempt(survives: Survives, followed: Dag | None, clock: Clock) -> Count:
        with attempting(trace, clock) as write:
            return prove_and_check(vouched(Question(cnf, (), survives), followed, options), write, clock)

    proved = None
    if not interrupted:
        closing = budgets.PROVING_AN_ESTIMATE.deadline(deadline, deadline.a_little_late)
        is_timed = deadline.is_set and not limited
        if not is_timed:
            closing = closing._replace(
                spare=(closing.spare or Allowance())._replace(effort=sampler.relaxing_effort)
            )
        clock = clock.by(closing)
        with suppress(KeyboardInterrupt, OutOfTime):
            proved = attempt(Survives.COUNT, None if is_timed and sampler.search_leads else dag, clock)
    try:
        if proved is None:  # the answer is still due, so prove what takes no search
            clock = clock.overtime(wind_up=0)
            proved = attempt(Survives.ANY_WEIGHTS, dag, clock)
    except OutOfTime:
        notify("there was no time for a proof, so the trace is not written")
        return None
    is_weaker = _FAR * real(proved.lower) < found.lower or real(proved.upper) > _FAR * found.upper
    if clock.winding_up and (is_weaker or (found.closed and proved.count is None)):
        notify("there was no time to prove all that the run found; the bounds are the proof's")
    return proved
