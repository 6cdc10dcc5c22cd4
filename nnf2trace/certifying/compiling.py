"""A compiler joined to the checker. The search's proof is checked as it comes, and the DAG's text once it is whole."""

from nnf2trace.certifying.stream import streamed
from nnf2trace.checking.compiled import Comparison
from nnf2trace.core.dags.compiled_form import require_form
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import Error, InputError, Refuted, WrongDag
from nnf2trace.core.notices import listening
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.draft import Draft
from nnf2trace.formats.output import discard
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.prover import drafted


def verified(plan: Plan, clock: Clock) -> tuple[Draft, Dag]:
    """The text, and the DAG that the reader finds in it."""
    comparison = Comparison(plan.formula)
    try:
        draft, _ = streamed(lambda write: drafted(plan, write, clock), comparison.check, discard, clock)
        dag = _passed(draft, plan, comparison, clock)
    except Refuted as fault:
        raise Error(f"internal error: the DAG failed its check, so nothing was written: {fault}") from None
    clock.report.say("the text is the circuit of the accepted proof, as tested at a random point")
    return draft, dag


def _passed(draft: Draft, plan: Plan, comparison: Comparison, clock: Clock) -> Dag:
    """What the reader would forgive another compiler, or refuse as unusable, is a fault here."""
    try:
        with listening() as notices:
            dag = draft.dag(clock)
        if notices or dag.format != plan.format.name:
            raise WrongDag(notices[0] if notices else f"it is in the format {dag.format}")
        with clock.stage("comparing"):
            require_form(dag, plan.formula, clock, smooth=plan.options.smooth)
            comparison.require(dag, clock)
    except InputError as fault:
        raise WrongDag(str(fault)) from None
    return dag
