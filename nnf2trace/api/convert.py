from nnf2trace.api.arguments import checked
from nnf2trace.api.dags import DagLike, dag_variables, read_dag, refuse_incomplete
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.hoisting import hoisted
from nnf2trace.core.dags.matching import matched
from nnf2trace.core.dags.normal_form import validated
from nnf2trace.core.dags.rewriting import rebuilt, smoothed
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.writers.dag import spelled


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

    With `smooth`, every model's path mentions all `variables`, which a d4 or SDD file does not state.
    Disjunctions that are no decisions stay as they are, but for ccdd, which takes a search.
    """
    refuse_overwriting(output, dag)
    clock = Clock.start(timeout, progress, verbose)
    given = read_dag(dag, clock=clock)
    refuse_incomplete(given)
    given = matched(given) if given.labels else given
    return write_converted(
        given, output, to, dag_variables(given, variables, smooth or to != "d4"), clock, smooth=smooth
    )


def write_converted(
    dag: Dag, output: Output | None, to: str, variables: int, clock: Clock, *, smooth: bool = False
) -> Dag:
    with writing(output, clock) as write:
        with clock.stage("converting"):
            result = _rewritten(dag, to, variables, clock)
            if smooth:
                result = smoothed(result, variables, clock)
        if output is not None:
            with clock.stage("writing"):
                spelled(result, clock).copy(write, clock)
    return result


def _rewritten(dag: Dag, to: str, variables: int, clock: Clock) -> Dag:
    form = validated(dag, variables, clock)
    if not form.undecided:
        form = validated(hoisted(dag, clock), variables, clock) if dag.is_diagram else form
        return rebuilt(form, to, variables, to == "ccdd", clock)
    from nnf2trace.core.dags.determinism import determinism
    from nnf2trace.core.dags.transcription import as_formula, transcribed

    determinism(dag, form, variables, clock)
    if to != "ccdd":
        return transcribed(dag, to, variables, clock)
    from nnf2trace.proving.plan import Options, Purpose, planned
    from nnf2trace.proving.prover import compiled

    question = Question(as_formula(dag, variables, clock), survives=Survives.VARIABLES)
    decided = compiled(planned(question, None, Options(Purpose.COMPILE, "d4", preprocess=False)), clock)
    return _rewritten(decided, to, variables, clock)
