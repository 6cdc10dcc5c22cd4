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
from nnf2trace.native._search import Space
from nnf2trace.proofs.mice import Mice
from nnf2trace.search.bare_ccdd import disambiguated
from nnf2trace.search.prover import Mismatch, Prover
from nnf2trace.search.replay import Replay
from nnf2trace.search.walk import Walk


def translate(
    formula: FormulaLike,
    dag: DagLike,
    output: Output | None = None,
    *,
    strict: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
) -> Count:
    """Writes a proof of the formula's count to `output`, following a compiler's DAG.

    Raises WrongDag if the DAG is not a Decision-DNNF or CCDD of the formula. The result is the
    unweighted count that the proof states; `check` verifies it.
    """
    refuse_shared_stdin(formula, dag)
    refuse_overwriting(output, formula, dag)
    clock = Clock(timeout, progress)
    cnf = read_formula(formula, strict=strict, clock=clock)
    space = Space(cnf.variables, cnf.clauses, Mice.by_content)
    guide = Replay(cnf, disambiguated(read_dag(dag, clock=clock), cnf, clock), space, clock, not Mice.kernels)
    prover = Prover(space, Mice.logging, clock)
    clock.stage(guide.progress)
    with writing(output) as write:
        try:
            lower, upper, _ = Walk(space, guide, prover, Mice(cnf, space, prover.solver, write), clock).run()
        except Mismatch as mismatch:
            raise guide.blame(mismatch) from None
    return Count(lower=lower, upper=upper, satisfiable=lower > 0)
