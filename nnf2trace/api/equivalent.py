from nnf2trace.api.arguments import checked
from nnf2trace.api.dags import DagLike, dag_variables, read_dag, refuse_incomplete
from nnf2trace.api.inputs import refuse_shared_stdin
from nnf2trace.core.dags.determinism import twice
from nnf2trace.core.dags.equivalence import disagreement, narrowed
from nnf2trace.core.dags.gates import values
from nnf2trace.core.dags.matching import matched_together
from nnf2trace.core.dags.normal_form import validated
from nnf2trace.core.dags.polynomial import Points, Polynomial
from nnf2trace.core.errors import Error
from nnf2trace.core.results import Comparison
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.core.witnesses import completed


@checked
def equivalent(
    first: DagLike,
    second: DagLike,
    *,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
) -> Comparison:
    """Tests whether two DAGs have the same models. The result is true if they have.

    Raises WrongDag if one is not decomposable, or turns out to count a model twice.
    """
    refuse_shared_stdin(first, second)
    clock = Clock.start(timeout, progress, verbose)
    dags = read_dag(first, clock=clock), read_dag(second, clock=clock)
    for dag in dags:
        refuse_incomplete(dag)
    dags = matched_together(*dags)
    variables = max(dag_variables(dag, None, matters=False) for dag in dags)
    with clock.stage("comparing"):
        one, other = (Polynomial(dag, validated(dag, variables, clock), variables, clock) for dag in dags)
        points = Points(*dags)
        # If both count each assignment equally often they have the same models, be they deterministic or not.
        if (point := disagreement(one, other, points)) is None:
            return Comparison(equivalent=True, error_probability=points.doubt)
        assignment = completed(narrowed(one, other, point), range(1, variables + 1))
        in_first, in_second = (values(dag, assignment, clock)[-1] for dag in dags)
        if in_first == in_second:
            fault = twice(dags[0], assignment, None, clock) or twice(dags[1], assignment, None, clock)
            raise fault or Error("internal error: the DAGs do not differ on the assignment that was found")
    return Comparison(
        equivalent=False, error_probability=0, assignment=tuple(assignment), model_of_first=in_first
    )
