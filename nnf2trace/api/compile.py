import io

from nnf2trace.api.arguments import checked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.certifying.stream import prove_and_check
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.rewriting import smoothed
from nnf2trace.core.errors import InputError
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats import dags
from nnf2trace.formats.output import Output, discard, writing
from nnf2trace.formats.source import Source
from nnf2trace.proving.plan import Options, Purpose, planned
from nnf2trace.proving.prover import compiled


@checked
def compile(
    formula: FormulaLike,
    output: Output | None = None,
    *,
    to: str = "d4",
    smooth: bool = False,
    verify: bool = True,
    strict: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Dag:
    """Compiles a formula to a Decision-DNNF (`to` d4 or c2d) or a CCDD (ccdd), and writes it to `output`.

    With `verify`, nothing is written until the text is certified. With `smooth`, each model mentions every variable.
    """
    refuse_overwriting(output, formula)
    clock = Clock.start(timeout, progress, verbose)
    cnf = read_formula(
        formula,
        strict=strict,
        unweighted=True,
        clock=clock,
        show=show,
        unprojected=unprojected,
        top=top,
        mission_time=mission_time,
    )
    plan = planned(
        Question(cnf, survives=Survives.VARIABLES), None, Options(Purpose.COMPILE, to, preprocess=False)
    )
    if smooth and cnf.shown is not None:
        raise InputError("a projected DAG cannot be made smooth", cnf.file)
    with writing(output, clock) as write:
        dag, text = compiled(plan, clock), io.BytesIO()
        if smooth:
            dag = smoothed(dag, cnf.variables, clock)
        dags.write(dag, text.write, clock)
        if verify:
            text.seek(0)
            written = dags.read(Source(text, "<dag>", clock))
            prove_and_check(planned(plan.question, written, Options(Purpose.CHECK)), discard, clock)
        write(text.getvalue())
    return dag
