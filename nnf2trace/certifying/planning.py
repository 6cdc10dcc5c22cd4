"""The checker is given a plan's formula, and plans are not trusted. So each is first held against its question."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import Error
from nnf2trace.core.question import Question, Survives
from nnf2trace.proving.plan import Options, Plan, planned


def vouched(question: Question, dag: Dag | None, options: Options) -> Plan:
    """A plan that can lead to no answer but that of the question."""
    return held_against(question, planned(question, dag, options))


def held_against(question: Question, plan: Plan) -> Plan:
    if not all(_is_about(question, own) for own in (plan, plan.fallback) if own):
        raise Error("internal error: the plan is about another formula than the question")
    return plan


def _is_about(question: Question, plan: Plan) -> bool:
    if (plan.question.formula, plan.question.assumed) != (question.formula, question.assumed):
        return False
    if not plan.pending:
        return plan.formula == question.by_clauses()
    if plan.pending != question.assumed or not all(map(question.formula.shows, plan.pending)):
        return False
    is_conditioned_later = question.survives is Survives.VARIABLES
    return plan.formula == (question.formula if is_conditioned_later else question.by_weights())
