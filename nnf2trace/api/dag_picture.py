"""The picture of a DAG, which is first held against its formula if that is given."""

from dataclasses import replace

from nnf2trace.api.dags import dag_variables, refuse_other_projection
from nnf2trace.core.dags.dag import Dag, as_seen_by
from nnf2trace.core.dags.determinism import Determinism, determinism
from nnf2trace.core.dags.normal_form import validated
from nnf2trace.core.errors import WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.drawing import dag as dag_drawing
from nnf2trace.drawing import run as run_drawing
from nnf2trace.formats import pccdd
from nnf2trace.formats.output import discard
from nnf2trace.proving.judging import heard
from nnf2trace.proving.plan import Options, Purpose
from nnf2trace.proving.prover import prove
from nnf2trace.proving.search.bare_dag import disambiguated


def _projected(dag: Dag, cnf: Formula | None) -> Dag:
    """So that the picture's numbers are over the shown variables. A saved run knows its own."""
    cnf = cnf and as_seen_by(dag, cnf)
    if cnf is None or cnf.shown is None or dag.hidden or dag.steps:
        return dag
    return replace(dag, hidden=cnf.hidden_variables())


def of_dag(dag: Dag, saved: pccdd.Run, cnf: Formula | None, most: int, clock: Clock) -> str:
    dag = disambiguated(dag, cnf, clock) if cnf else dag
    variables = dag_variables(dag, cnf.variables if cnf else None, matters=False)
    names = cnf.names if cnf else dag.labels.names if dag.labels else {}
    fault, is_counted = None, True
    try:
        if cnf:
            refuse_other_projection(dag, cnf)
            question = Question(replace(cnf, weights=None))
            prove(heard(question, dag, Options(Purpose.COUNT), clock), discard, clock)
        else:
            form = validated(dag, variables, clock)
            is_counted = determinism(dag, form, variables, clock) is not Determinism.UNKNOWN
        if dag.partial or dag.format == "pccdd":
            with clock.stage("drawing"):
                return run_drawing.dot(_projected(dag, cnf), saved, variables, cnf, most, clock)
    except WrongDag as error:
        fault = error
        notify(str(error))
    with clock.stage("drawing"):
        return dag_drawing.dot(
            _projected(dag, cnf), variables, names, fault, most, clock, is_counted=is_counted
        )
