"""Several jobs on this machine, with no proof to keep. Then a search can be shared out in more ways than by cubes."""

from contextlib import suppress

from nnf2trace.certifying import cubes
from nnf2trace.certifying.cluster.crew import Crew
from nnf2trace.certifying.cluster.pool import workers
from nnf2trace.certifying.cluster.tasks import Future
from nnf2trace.certifying.planning import vouched
from nnf2trace.certifying.scout import scouted
from nnf2trace.certifying.stream import closing_in_time, streamed
from nnf2trace.checking.proofs import counted, verify
from nnf2trace.checking.shards import unproved
from nnf2trace.core.count import Count
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.independence import independent_parts
from nnf2trace.core.notices import notify
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import can_bound
from nnf2trace.formats.output import discard
from nnf2trace.proving import budgets
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.prover import tell_plan

_LEAST_PART = 40  # variables; a smaller one is not worth a process
_CHEAP_SECONDS = 1


def certify(plan: Plan, jobs: int, clock: Clock) -> Count:
    tell_plan(cubes.shared(plan, jobs), clock)
    parts = independent_parts(plan.formula, _LEAST_PART, jobs * cubes.PER_WORKER, clock)
    return _connected(plan, jobs, clock) if len(parts) == 1 else _by_parts(plan, parts, jobs, clock)


def _connected(plan: Plan, jobs: int, clock: Clock) -> Count:
    scouting, proof = scouted(plan, clock)
    if proof is None:
        return cubes.certify(plan, None, jobs, None, clock, scouting)
    clock = clock.overtime()
    _, verdict = streamed(
        lambda write: list(map(write, proof)),
        lambda text: verify(plan.formula, text, jobs=jobs),
        discard,
        clock,
    )
    return counted(plan.formula, verdict, clock)


def _by_parts(plan: Plan, parts: list[Formula], jobs: int, clock: Clock) -> Count:
    """Each is a task. If the last one runs long, all workers take it over."""
    counts: dict[int, Count] = {}
    last: list[int] = []
    options = cubes.shared(plan, jobs).options
    closing = closing_in_time(plan, budgets.CERTIFYING, clock, clock.deadline.a_little_late)
    clock.report.say(f"{len(parts)} independent parts go to {jobs} workers")

    def submit(place: int) -> Future[cubes.Proved]:
        spare = cubes.spare_for_each(closing, len(parts), pool)
        return pool.submit(cubes.conquer, clock.deadline.until_due, Question(parts[place]), options, spare)

    def take_over(place: int) -> None:
        """That loses its work, which must be little, or else be made up for by many workers."""
        deadline = clock.deadline
        is_cheap = jobs > 2 or deadline.elapsed < began + _CHEAP_SECONDS
        if crew.pending == 1 and is_cheap and deadline.elapsed < deadline.until_due:
            crew.cancel(place)
            last.append(place)

    with workers(jobs, None, clock) as pool:
        crew, began = Crew(pool, submit, closing), clock.deadline.elapsed
        crew.add(range(len(parts)))
        with suppress(OutOfTime), clock.stage("certifying", lambda: len(counts) / len(parts)):
            for place, proved in crew.outcomes(take_over):
                counts[place] = proved.bounds
                if proved.bounds.satisfiable is False:
                    return proved.bounds
    for place in last:
        with suppress(OutOfTime):
            counts[place] = _connected(vouched(Question(parts[place]), None, plan.options), jobs, clock)
    missing = [part for place, part in enumerate(parts) if place not in counts]
    is_exact = not missing and all(count.count is not None for count in counts.values())
    if not is_exact and not can_bound(plan.formula):
        raise cubes.no_answer(plan.formula, crew.loss, clock)
    if crew.loss:
        notify(f"{crew.loss}; " + ("some parts are only bounded" if missing else "its part was run again"))
    return Count.product([*counts.values(), *(unproved(part, [()]) for part in missing)])
