from nnf2trace.api.arguments import checked
from nnf2trace.api.inputs import FormulaLike, Shown, read_formula, refuse_overwriting
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.runtime.clock import Clock, Reporter
from nnf2trace.formats import dags
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.engines import searching


@checked
def compile(
    formula: FormulaLike,
    output: Output | None = None,
    *,
    to: str = "d4",
    strict: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
) -> Dag:
    """Compiles a formula to a Decision-DNNF (`to` d4 or c2d) or a CCDD (ccdd), and writes it to `output`."""
    refuse_overwriting(output, formula)
    clock = Clock(timeout, progress)
    cnf = read_formula(
        formula, strict=strict, unweighted=True, clock=clock, show=show, unprojected=unprojected
    )
    with writing(output, clock) as write:
        dag = searching.compile(cnf, to, clock)
        if output is not None:
            dags.write(dag, write, clock)
    return dag
