"""A proof for queries: it is of the exact count, and the checker keeps its circuit."""

from dataclasses import replace

from nnf2trace.certifying.stream import accepted
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.judging import dag_verdict
from nnf2trace.proving.plan import Plan


def certified_models(plan: Plan, keep: Write, clock: Clock) -> Models:
    """For a question in which the models survive, or each variable."""
    verdict = accepted(plan, keep, clock, keep_dag=True)
    clock.tick()  # a walk that was hurried at its very end has proved only bounds
    with clock.stage("weighing"):
        models = Models.accepted(plan.formula, verdict, clock)
        return replace(models, dag=dag_verdict(plan)).under(plan.pending, clock)
