"""Validates a DAG, and gives the form that a walk follows: see core/native/form/normal_form.hpp."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.runtime.clock import Clock

Term = tuple[list[int], list[int]]  # a conjunction of literals and of factors, which are decisions or kernels

_CAUSES = {
    "range": "it has variable {}, and the formula has {variables}",
    "shared": "not decomposable: its children share a variable, {}",
    "arms": "the disjunction is no decision: it has {} arms",
    "opposite": "the disjunction is no decision: its arms have no opposite literals",
    "core": "a kernel needs one core",
    "prime": "its equivalences are not prime: variable {} is in several",
    "replaced": "not kernelized: variable {} is replaced, but is in the core",
}


def normalise(dag: Dag, variables: int, clock: Clock, unfold: bool = False) -> NormalForm:
    """With `unfold`, a kernel's equivalences become decisions."""

    def fail(cause: str, node: int, number: int) -> None:
        fault = dag.fault(dag.flat.names[node], _CAUSES[cause].format(number, variables=variables))
        fault.shared = number if cause == "shared" else None
        raise fault

    return NormalForm(dag.flat, variables, unfold, fail, clock.tick)
