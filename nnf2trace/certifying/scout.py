"""Before a search is shared out, one process begins it. That finds a head start for all, and may already end it."""

from nnf2trace.certifying.planning import vouched
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving import budgets
from nnf2trace.proving.head_start import Scouting
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.race import race
from nnf2trace.proving.strategies import GLIMPSE, Steering
from nnf2trace.proving.writers.formats import Can
from nnf2trace.proving.writers.writer import Subject


def scouted(plan: Plan, clock: Clock) -> tuple[Scouting, list[bytes] | None]:
    """And the whole proof, unchecked, if the search has ended."""
    deadline, proof = clock.deadline, list[bytes]()
    end = deadline.elapsed + budgets.SCOUTING * deadline.until_due
    clock = clock.by(
        deadline.until(deadline.due, end) if Can.BOUNDS in plan.format.can else deadline.until(end)
    )
    try:
        attempt = race(vouched(plan.question, None, plan.options._replace(scouts=True)), proof.append, clock)
        has_ended = not clock.winding_up and attempt.ends_within(GLIMPSE) and not clock.winding_up
        if has_ended:
            attempt.finish()
    except OutOfTime:
        return Scouting(Subject(plan), Steering()), None
    return Scouting(attempt.subject, attempt.bequest()), proof if has_ended else None
