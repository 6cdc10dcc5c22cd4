"""What `compile` promises of a DAG's form. Whether it has the right models is for checking/compiled.py."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.normal_form import normalise
from nnf2trace.core.errors import WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock


def require_form(dag: Dag, formula: Formula, clock: Clock, *, smooth: bool) -> None:
    """Raises an Error unless it is a whole Decision-DNNF or CCDD over the shown variables."""
    if dag.partial or dag.steps:
        raise WrongDag("it does not say which its models are", dag.file)
    if dag.variables not in (None, formula.variables):
        raise WrongDag(f"it states {dag.variables} variables, not {formula.variables}", dag.file)
    form = normalise(dag, formula.variables, clock)
    if form.root() is None:  # it is false, which is smooth too
        return
    mentioned, shown = set(form.scope(len(dag.flat.names) - 1)), set(formula.shown_variables())
    if hidden := mentioned - shown:
        raise WrongDag(f"it has the hidden variable {min(hidden)}", dag.file)
    if smooth and not (form.smooth and mentioned == shown):
        raise WrongDag("it is not smooth", dag.file)
