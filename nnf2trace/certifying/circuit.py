"""A proof for queries: it is of the exact count, and the checker keeps its circuit."""

from dataclasses import replace

from nnf2trace.certifying.stream import accepted
from nnf2trace.checking.proofs import counted
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.errors import Error
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import discard
from nnf2trace.proving.judging import dag_verdict
from nnf2trace.proving.plan import Plan


def certified_models(plan: Plan, clock: Clock) -> Models:
    """For a question in which each variable survives."""
    formula, verdict = plan.formula, accepted(plan, discard, clock, keep_dag=True)
    with clock.stage("weighing"):
        models = Models.accepted(formula, verdict, clock)
        if models.count(clock) != counted(formula, verdict, clock).of(formula):
            raise Error("internal error: the circuit does not have the count that the checker found")
        return replace(models, dag=dag_verdict(plan)).under(plan.pending, clock)
