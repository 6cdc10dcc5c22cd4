from nnf2trace.api.arguments import checked
from nnf2trace.api.dags import DagLike, dag_variables, read_dag, refuse_incomplete
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.normal_form import normalise
from nnf2trace.core.dags.rewriting import rebuilt, smoothed
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats import dags
from nnf2trace.formats.output import Output, writing


@checked
def convert(
    dag: DagLike,
    output: Output | None = None,
    *,
    to: str,
    smooth: bool = False,
    variables: int | None = None,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
) -> Dag:
    """Writes a DAG with the same models in the format `to`: d4, c2d or ccdd.

    With `smooth`, every model's path mentions all `variables`, which a d4 file does not state.
    """
    refuse_overwriting(output, dag)
    clock = Clock.start(timeout, progress, verbose)
    given = read_dag(dag, clock=clock)
    refuse_incomplete(given)
    return write_converted(
        given, output, to, dag_variables(given, variables, smooth or to != "d4"), clock, smooth=smooth
    )


def write_converted(
    dag: Dag, output: Output | None, to: str, variables: int, clock: Clock, *, smooth: bool = False
) -> Dag:
    with writing(output, clock) as write:
        with clock.stage("converting"):
            result = rebuilt(normalise(dag, variables, clock), to, variables, to == "ccdd", clock)
            if smooth:
                result = smoothed(result, variables, clock)
        if output is not None:
            dags.write(result, write, clock)
    return result
