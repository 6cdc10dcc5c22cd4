from nnf2trace.api import notebook  # noqa: F401
from nnf2trace.api.arguments import checked, memory_size
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.certifying.compiling import verified
from nnf2trace.certifying.planning import vouched
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, discard, require_writable, writing
from nnf2trace.proving.plan import Options, Purpose
from nnf2trace.proving.prover import drafted


@checked
def compile(
    formula: FormulaLike,
    output: Output | None = None,
    *,
    to: str = "d4",
    smooth: bool = False,
    verify: bool = True,
    preprocess: bool = True,
    memory: int | str | None = None,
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

    With `verify`, the text is certified before `output` gets any of it.
    With `smooth`, both arms of each decision mention the same variables, and the root all shown ones.
    `memory`, such as "2G", bounds what the search keeps.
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
    options = Options(
        Purpose.COMPILE, to, preprocess=preprocess, memory=memory_size(memory), smooth=smooth, verify=verify
    )
    plan = vouched(Question(cnf, survives=Survives.VARIABLES), None, options)
    require_writable(output)
    if verify:
        draft, read = verified(plan, clock)
        dag = Dag.of_arrays(read.flat, to, cnf.variables, None)
    else:
        draft = drafted(plan, discard, clock)
        dag = Dag.unread(lambda: draft.dag(Clock()).flat, to, cnf.variables)
    with writing(output, clock) as write, clock.stage("writing"):
        draft.copy(write, clock)
    return dag
