from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.queries import proofs, refuse_clashes, searching, wanted_variables
from nnf2trace.checking.queries import marginals as query
from nnf2trace.core.question import Survives
from nnf2trace.core.results import Marginals
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output


@checked
def marginals(
    formula: FormulaLike,
    dag: DagLike | None = None,
    *,
    only: Shown | None = None,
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
) -> Marginals:
    """For each shown variable, or `only` for some, the proved count of the models in which it is true.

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
    wanted = wanted_variables(cnf, only)
    question = asked(cnf, assume, Survives.MODELS)
    with proofs(question, dag, keep, searching(memory, preprocess=preprocess), clock, wanted) as found:
        return query.marginals(found, wanted, clock)
