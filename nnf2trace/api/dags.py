"""Paths, open files and objects, as DAGs."""

from nnf2trace.api import notebook  # noqa: F401
from nnf2trace.api.arguments import checked
from nnf2trace.core import limits
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.source import Input, opened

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
    """A DAG for a proof of the formula to follow, if one is given."""
    if dag is None:
        return None
    from nnf2trace.proving.search.bare_dag import disambiguated

    advice = read_dag(dag, clock=clock)
    refuse_other_projection(advice, formula)
    return disambiguated(advice, formula, clock)


def dag_variables(dag: Dag, given: int | None, matters: bool = True) -> int:
    """The number of variables to count over: as given, as the file states, or else the largest that it has."""
    if given is None:
        given = max(dag.variables or 0, dag.largest_variable)
        if dag.variables is None and matters:
            doubt = (
                f"d4 files state no number of variables, so taking {given}; set --variables if there are more"
            )
            notify(doubt, dag.file)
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
