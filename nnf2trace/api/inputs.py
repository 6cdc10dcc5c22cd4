"""Paths, open files and objects, as formulas and DAGs."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Protocol, cast

from nnf2trace.api import notebook  # noqa: F401
from nnf2trace.api.arguments import checked
from nnf2trace.core import limits
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import dimacs
from nnf2trace.formats.source import Input, opened


class PysatCnf(Protocol):
    nv: int
    clauses: list[list[int]]


FormulaLike = Input | Formula | PysatCnf | Iterable[Iterable[int]]
DagLike = Input | Dag
Shown = str | Iterable[int]


def refuse_shared_stdin(*inputs: object) -> None:
    if sum(isinstance(given, str) and given == "-" for given in inputs) > 1:
        raise InputError("only one input can be `-`, standard input")


def refuse_overwriting(output: object, *inputs: object) -> None:
    paths = [
        path for path in (output, *inputs) if isinstance(path, str | os.PathLike) and os.path.isfile(path)
    ]
    if paths and paths[0] is output and any(os.path.samefile(paths[0], path) for path in paths[1:]):
        raise InputError("the output would overwrite an input; choose another name", os.fspath(paths[0]))


@checked
def read_formula(
    formula: FormulaLike,
    *,
    strict: bool = False,
    unweighted: bool = False,
    clock: Clock | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
) -> Formula:
    """Reads DIMACS from a path or an open file, or takes a PySAT formula or a list of clauses.

    `strict` refuses a header whose number of clauses is wrong. `unweighted` drops the weights.
    `show` replaces the shown variables: by a list, by a text like "1,2,7-9", or with "ind" by those of
    the `c ind` lines. `unprojected` shows all. The functions that take a formula have these keywords too.
    """
    if show is not None and unprojected:
        raise InputError("--show and --unprojected each choose the shown variables; leave one of them out")
    overruled = show is not None or unprojected
    if isinstance(formula, str | os.PathLike) or hasattr(formula, "read"):
        with opened(cast(Input, formula), clock) as source, source.clock.stage("reading"):
            cnf = dimacs.read(source, strict, unweighted, overruled)
            source.clock.report.say(
                f"the formula has {cnf.variables:,} variables and {len(cnf.clauses):,} clauses"
            )
    else:
        from nnf2trace.api.objects import as_formula

        cnf = as_formula(formula, unweighted, overruled)
    if show is not None:
        from nnf2trace.api.projection import projected

        return projected(cnf, show)
    return replace(cnf, shown=None) if unprojected else cnf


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


def refuse_show_alone(formula: object, show: object) -> None:
    if formula is None and show is not None:
        raise InputError("--show is about a formula's variables, so it needs --formula")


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
