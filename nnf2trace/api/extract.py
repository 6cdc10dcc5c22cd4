from nnf2trace.api.arguments import checked, cores
from nnf2trace.api.convert import write_converted
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.checking.proofs import verify
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output
from nnf2trace.formats.source import Input, opened


@checked
def extract(
    formula: FormulaLike,
    trace: Input,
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
    """Checks a MICE or mice+ trace, and writes the Decision-DNNF inside it to `output`."""
    refuse_shared_stdin(formula, trace)
    refuse_overwriting(output, formula, trace)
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
    with opened(trace, clock) as source:
        verdict = verify(cnf, source, strict=strict, jobs=cores(None), keep_dag=True)
    with clock.stage("extracting"):
        dag = verdict.dag()
    if dag.format == "cpog":
        raise source.error("this is a CPOG proof; `extract` takes MICE and mice+ traces")
    if verdict.lower != verdict.upper:
        raise source.error("the trace proves only bounds, so it holds no DAG of the formula")
    return write_converted(dag, output, to, cnf.variables, clock)
