"""How a DAG that was given is judged: the proof follows it if it is made of decisions, and else it is tested."""

from dataclasses import replace

from nnf2trace.core.count import DagVerdict
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.normal_form import validated
from nnf2trace.core.formula import Formula
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import can_bound
from nnf2trace.proving.plan import Options, Plan, Route, planned
from nnf2trace.proving.search.replay import witnessing
from nnf2trace.proving.writers.formats import Can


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
    if not form.undecided and not _skips_auxiliary(dag, formula):
        return planned(question, dag.for_a_walk(form), options)

    from nnf2trace.proving.testing import tested

    may_give_up = or_bounds and can_bound(plan.formula) and Can.BOUNDS in (plan.fallback or plan).format.can
    if twin := tested(dag, form, formula, options, clock, may_give_up=may_give_up):
        return planned(question, twin, options)
    return planned(question._replace(survives=Survives.COUNT), None, options)


def _skips_auxiliary(dag: Dag, formula: Formula) -> bool:
    if not formula.auxiliary:
        return False
    from nnf2trace.core.dags.matching import as_seen_by

    return as_seen_by(dag, formula) is not formula


def dag_verdict(plan: Plan) -> DagVerdict | None:
    """The key `dag`, once the plan's walk has come to its end."""
    if plan.dag is None or plan.route is Route.SEARCH_ANEW:
        return None
    return "tested" if plan.dag.is_twin else "proved"
