from nnf2trace.api.inputs import (
    DagLike,
    FormulaLike,
    read_dag,
    read_formula,
    refuse_overwriting,
    refuse_shared_stdin,
)
from nnf2trace.formats.output import Output, writing
from nnf2trace.model.clock import Clock, Reporter
from nnf2trace.model.count import Count
from nnf2trace.proofs.proving import prove


def translate(
    formula: FormulaLike,
    dag: DagLike,
    output: Output | None = None,
    *,
    format: str | None = None,
    complete: bool = False,
    strict: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
) -> Count:
    """Writes a proof of the formula's count to `output`, following a compiler's DAG.

    `format` is mice, mice+, cpog or scpog. It defaults to mice, and for a partial CCDD to mice+,
    which proves bounds unless `complete` asks to solve the unknown leaves.

    Raises WrongDag if the DAG is not a Decision-DNNF or CCDD of the formula. The result is the
    unweighted count that the proof states; `check` verifies it.
    """
    refuse_shared_stdin(formula, dag)
    refuse_overwriting(output, formula, dag)
    clock = Clock(timeout, progress)
    cnf = read_formula(formula, strict=strict, clock=clock)
    advice = read_dag(dag, clock=clock)
    with writing(output) as write:
        return Count.between(*prove(cnf, advice, format, write, clock, complete))
