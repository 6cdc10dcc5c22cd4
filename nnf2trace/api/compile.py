from nnf2trace.api.arguments import checked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats import dags
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.plan import Options, Purpose, planned
from nnf2trace.proving.prover import compiled


@checked
def compile(
    formula: FormulaLike,
    output: Output | None = None,
    *,
    to: str = "d4",
    strict: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Dag:
    """Compiles a formula to a Decision-DNNF (`to` d4 or c2d) or a CCDD (ccdd), and writes it to `output`."""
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
    with writing(output, clock) as write:
        dag = compiled(plan, clock)
        if output is not None:
            dags.write(dag, write, clock)
    return dag
