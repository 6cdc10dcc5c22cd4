"""Paths, open files and objects, as DAGs."""

from nnf2trace.api import notebook  # noqa: F401
from nnf2trace.api.arguments import checked
from nnf2trace.certifying.planning import held_against, vouched
from nnf2trace.core import limits
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.source import Input, opened
from nnf2trace.proving.judging import heard
from nnf2trace.proving.plan import Options, Plan
from nnf2trace.proving.search.bare_dag import disambiguated

DagLike = Input | Dag


@checked
def read_dag(dag: DagLike, *, clock: Clock | None = None) -> Dag:
    """Reads a DAG in any of the formats, told by content. It is not validated yet."""
    if isinstance(dag, Dag):
        return dag
    from nnf2trace.formats import dags

    with opened(dag, clock) as source, source.clock.stage("reading"):
        found = dags.read(source)
        source.clock.report.say(
            f"the DAG is in the format {found.format}, and has {len(found.flat.names):,} nodes"
        )
    return found


def read_advice(dag: DagLike | None, formula: Formula, clock: Clock) -> Dag | None:
    """A DAG on the formula's variables, if one is given."""
    if dag is None:
        return None
    advice = read_dag(dag, clock=clock)
    refuse_other_projection(advice, formula)
    return disambiguated(advice, formula, clock)


def planned_along(
    question: Question, dag: DagLike | None, options: Options, clock: Clock, *, or_bounds: bool = False
) -> Plan:
    """The plan for any DAG, or for none. See `heard` and `dag_verdict` in proving/judging.py."""
    advice = read_advice(dag, question.formula, clock)
    if advice is None:
        return vouched(question, None, options)
    return held_against(question, heard(question, advice, options, clock, or_bounds=or_bounds))


def dag_variables(dag: Dag, given: int | None, matters: bool = True) -> int:
    """The number of variables to count over: as given, as the file states, or else the largest that it has."""
    if given is None:
        given = max(dag.variables or 0, dag.largest_variable)
        if dag.variables is None and matters:
            doubt = f"{dag.format} files state no number of variables, so taking {given}"
            notify(f"{doubt}; set --variables if there are more", dag.file)
    if not 0 <= given <= limits.VARIABLES:
        raise InputError(f"{given} is past the limit on variables, from 0 to {limits.VARIABLES:,}", dag.file)
    return given


def refuse_other_projection(dag: Dag, formula: Formula) -> None:
    """A run with steps hides other variables than its formula, and replaying them is the test."""
    if dag.hidden and not dag.steps and dag.hidden != formula.hidden_variables():
        raise InputError(
            "this run was saved for other shown variables; give the --show that it had", dag.file
        )


def refuse_incomplete(dag: Dag) -> None:
    if dag.format in ("ccdd", "c2d") and dag.partial:
        raise InputError(
            "compilers write this same file for false and for true; only the formula can tell", dag.file
        )
    if dag.partial:
        raise InputError("the DAG is partial, and its leaves do not say which the models are", dag.file)
    if dag.steps:
        raise InputError(
            "the DAG is of a preprocessed formula, which has the same count but other models", dag.file
        )
