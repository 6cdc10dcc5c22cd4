"""Whether a walk can follow a BDD, or an SDD that is made of decisions.

Their compilers merge nodes with the same models, and a walk shares only what has the same clauses. So it can come to
one node with exponentially many formulas. A rehearsal, which keeps no proof, finds that out.
"""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.hoisting import hoisted
from nnf2trace.core.dags.normal_form import normalise
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import discard
from nnf2trace.proving import budgets
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.plan import Plan, planned
from nnf2trace.proving.writers.writer import Subject

DECISIONS_PER_NODE, FEW_DECISIONS = 8, 10_000
_SLICE = 1_000_000  # of effort


def rehearsed(plan: Plan, clock: Clock) -> Dag | None:
    """The plan's DAG as a walk follows it best, or None if that takes too long. The DAG must be valid."""
    assert plan.dag
    with clock.stage("rehearsing"):
        dag = hoisted(plan.dag, clock)
        form = normalise(dag, plan.formula.variables, clock)
        dag, most = dag.for_a_walk(form), FEW_DECISIONS + DECISIONS_PER_NODE * form.decisions
        hurried = clock.for_at_most(budgets.REHEARSAL * clock.deadline.left)
        try:
            attempt = Attempt(Subject(planned(plan.question, dag, plan.options)), discard, hurried)
            while attempt.decisions <= most:
                if attempt.ends_within(_SLICE):
                    return dag
        except OutOfTime:
            pass
    return None
