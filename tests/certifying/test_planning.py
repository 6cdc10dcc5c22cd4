from dataclasses import replace

import pytest

import nnf2trace
from nnf2trace.certifying import planning
from nnf2trace.proving import judging
from support import SAMPLES

BICYCLE, DAG = SAMPLES / "bicycle.cnf", SAMPLES / "bicycle.nnf"


@pytest.mark.parametrize(
    "change",
    [
        lambda plan: plan._replace(formula=plan.formula.under((2,))),
        lambda plan: plan._replace(formula=replace(plan.formula, shown=frozenset({1}))),
        lambda plan: plan._replace(pending=() if plan.pending else (3,)),
        lambda plan: plan._replace(question=plan.question._replace(assumed=())),
    ],
)
@pytest.mark.parametrize("dag", [None, DAG])
@pytest.mark.parametrize("command", ["certify", "marginals", "sample", "mpe"])
def test_a_plan_for_another_question_gets_no_answer(command, dag, change, monkeypatch):
    planned = planning.planned
    for module in (planning, judging):
        monkeypatch.setattr(module, "planned", lambda *arguments: change(planned(*arguments)))
    with pytest.raises(nnf2trace.Error, match="the plan is about another formula"):
        getattr(nnf2trace, command)(BICYCLE, dag, assume="Motor")


def test_jobs_share_the_default_memory():
    lines = []
    nnf2trace.certify(BICYCLE, jobs=2, verbose=lines.append)
    assert any("keep to 2,048 MiB" in line for line in lines)
