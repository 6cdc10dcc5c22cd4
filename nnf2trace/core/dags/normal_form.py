"""Validates a DAG, and gives the form that a walk follows: see core/native/form/normal_form.hpp."""

from typing import NoReturn

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.runtime.clock import Clock

Term = tuple[list[int], list[int]]  # a conjunction of literals and of factors, which are decisions or kernels

_CAUSES = {
    "range": "it has variable {}, and the formula has {variables}",
    "shared": "not decomposable: its children share a variable, {}",
    "core": "a kernel needs one core",
    "prime": "its equivalences are not prime: variable {} is in several",
    "replaced": "not kernelized: variable {} is replaced, but is in the core",
}


def normalise(dag: Dag, variables: int, clock: Clock, unfold: bool = False) -> NormalForm:
    """Of a DAG that must be made of decisions. With `unfold`, a kernel's equivalences become decisions too."""
    form = validated(dag, variables, clock, unfold=unfold)
    if form.undecided:
        _refuse_undecided(dag, form)
    return form


def _refuse_undecided(dag: Dag, form: NormalForm) -> NoReturn:
    node = form.undecided[0]
    cause = f"node {dag.flat.names[node]}: the disjunction is no decision, and here only decisions will do"
    raise InputError(cause, dag.file, dag.flat.lines[node] or None)


def validated(dag: Dag, variables: int, clock: Clock, *, unfold: bool = False) -> NormalForm:
    """Of any decomposable circuit. Only one with no `undecided` disjunction has terms."""

    def fail(cause: str, node: int, number: int) -> None:
        fault = dag.fault(dag.flat.names[node], _CAUSES[cause].format(number, variables=variables))
        fault.shared = number if cause == "shared" else None
        raise fault

    form = NormalForm(dag.flat, variables, unfold, fail, clock.tick)
    if form.undecided and (dag.partial or dag.has_kernels):  # no file holds such a DAG
        _refuse_undecided(dag, form)
    return form
