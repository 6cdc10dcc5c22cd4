"""A proof for queries: it is of the exact count, and the checker keeps its circuit."""

from nnf2trace.certifying.stream import accepted
from nnf2trace.checking.proofs import counted
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.errors import Error, InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock, Progress
from nnf2trace.proving.prover import Plan


def certified_models(formula: Formula, plan: Plan, clock: Clock) -> Models:
    if plan.dag and plan.dag.steps:
        raise InputError(
            "the DAG is of a preprocessed formula, which has the same count but other models; leave it out",
            plan.dag.file,
        )
    # A search that may hide nothing is faster without kernels, and under weights they would need their cores again.
    unfold = plan.dag is None or formula.weights is not None
    plan = plan._replace(complete=True, unfold=unfold, keeps_shown=True)
    verdict = accepted(formula, plan, len, clock, keep_dag=True)
    clock.stage(lambda: Progress("weighing"))
    models = Models.accepted(formula, verdict, clock)
    if models.count(clock) != counted(formula, verdict, clock).of(formula):
        raise Error("internal error: the circuit does not have the count that the checker found")
    return models
