from nnf2trace.api.arguments import checked
from nnf2trace.api.dags import DagLike, dag_variables, read_dag, refuse_incomplete
from nnf2trace.api.inputs import refuse_shared_stdin
from nnf2trace.core.dags.equivalence import PRIME, difference
from nnf2trace.core.results import Comparison
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter


@checked
def equivalent(
    first: DagLike,
    second: DagLike,
    *,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
) -> Comparison:
    """Tests whether two DAGs have the same models. The result is true if they have."""
    refuse_shared_stdin(first, second)
    clock = Clock.start(timeout, progress, verbose)
    dags = read_dag(first, clock=clock), read_dag(second, clock=clock)
    for dag in dags:
        refuse_incomplete(dag)
    variables = max(dag_variables(dag, None, matters=False) for dag in dags)
    with clock.stage("comparing"):
        found = difference(*dags, variables, clock)
    if found is None:
        return Comparison(equivalent=True, error_probability=variables / PRIME)
    return Comparison(
        equivalent=False, error_probability=0, assignment=tuple(found[0]), model_of_first=found[1]
    )
