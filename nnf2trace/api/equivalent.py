from nnf2trace.api.arguments import checked
from nnf2trace.api.inputs import DagLike, dag_variables, read_dag, refuse_incomplete, refuse_shared_stdin
from nnf2trace.core.dags.equivalence import PRIME, difference
from nnf2trace.core.results import Comparison
from nnf2trace.core.runtime.clock import Clock, Progress, Reporter


@checked
def equivalent(
    first: DagLike, second: DagLike, *, timeout: float | None = None, progress: Reporter | None = None
) -> Comparison:
    """Tests whether two DAGs have the same models. The result is true if they have."""
    refuse_shared_stdin(first, second)
    clock = Clock(timeout, progress)
    dags = read_dag(first, clock=clock), read_dag(second, clock=clock)
    for dag in dags:
        refuse_incomplete(dag)
    variables = max(dag_variables(dag, None, matters=False) for dag in dags)
    clock.stage(lambda: Progress("comparing"))
    found = difference(*dags, variables, clock)
    return (
        Comparison(True, variables / PRIME)
        if found is None
        else Comparison(False, 0, tuple(found[0]), found[1])
    )
