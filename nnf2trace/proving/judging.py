"""How a DAG that was given is judged: the proof follows it if it is made of decisions, and else it is tested."""

from dataclasses import replace

from nnf2trace.core.count import DagVerdict
from nnf2trace.core.dags.dag import Dag, as_seen_by
from nnf2trace.core.dags.normal_form import validated
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.plan import Options, Plan, Route, planned
from nnf2trace.proving.search.replay import witnessing


def heard(question: Question, dag: Dag, options: Options, clock: Clock, *, or_bounds: bool = False) -> Plan:
    """The plan for a proof that judges the DAG. Raises WrongDag if that is found wrong on the way.

    With `or_bounds`, a test that takes too long gives way to a proof that leaves the DAG aside.
    """
    plan = planned(question, dag, options)
    if dag.partial or dag.steps or dag.has_kernels:  # their formats have no other disjunction
        return plan
    formula = replace(plan.formula, weights=None)
    with witnessing(dag, formula, clock), clock.stage("validating"):
        form = validated(dag, formula.variables, clock)
    if followed := _followable(plan, dag, form, clock):
        return planned(question, followed, options)

    from nnf2trace.proving.testing import tested

    may_give_up = or_bounds and (plan.fallback or plan).may_end_in_bounds
    if twin := tested(dag, form, formula, options, clock, may_give_up=may_give_up):
        return planned(question, twin, options)
    return planned(question._replace(survives=Survives.COUNT), None, options)


def _followable(plan: Plan, dag: Dag, form: NormalForm, clock: Clock) -> Dag | None:
    """The DAG as a walk takes it, if one can."""
    if form.undecided or as_seen_by(dag, plan.formula) is not plan.formula:
        return None
    if not dag.is_diagram:
        return dag.for_a_walk(form)
    from nnf2trace.proving.rehearsal import rehearsed

    return rehearsed(plan, clock)


def dag_verdict(plan: Plan) -> DagVerdict | None:
    """The key `dag`, once the plan's walk has come to its end."""
    if plan.dag is None or plan.route is Route.SEARCH_ANEW:
        return None
    return "tested" if plan.dag.is_twin else "proved"
