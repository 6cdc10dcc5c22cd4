from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.queries import proofs, refuse_clashes, searching
from nnf2trace.checking.queries import mpe as query
from nnf2trace.core.question import Survives
from nnf2trace.core.results import Explanation
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output
from nnf2trace.proving.extension import extend


@checked
def mpe(
    formula: FormulaLike,
    dag: DagLike | None = None,
    *,
    keep: Output | None = None,
    assume: Assumed | None = None,
    strict: bool = False,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    preprocess: bool = True,
    memory: int | str | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Explanation:
    """A heaviest model on the shown variables, from a checked proof. Its `assignment` is None if there is none.

    `dag` may be a DAG to follow, or a proof that was kept. `keep` is where to keep the proof.
    """
    refuse_clashes(formula, dag, keep)
    clock = Clock.start(timeout, progress, verbose)
    cnf = read_formula(
        formula,
        strict=strict,
        unweighted=unweighted,
        clock=clock,
        show=show,
        unprojected=unprojected,
        top=top,
        mission_time=mission_time,
    )
    query.require_comparable(cnf)
    question = asked(cnf, assume, Survives.MODELS)
    with proofs(question, dag, keep, searching(memory, preprocess=preprocess), clock) as found:
        models = next(found)
    return query.mpe(models, extend, clock)
