from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed
from nnf2trace.api.certified import proved, wanted_variables
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_shared_stdin
from nnf2trace.checking.queries import marginals as query
from nnf2trace.core.results import Marginals
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter


@checked
def marginals(
    formula: FormulaLike,
    dag: DagLike | None = None,
    *,
    only: Shown | None = None,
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
    """For each shown variable, or `only` for some, the proved count of the models in which it is true."""
    refuse_shared_stdin(formula, dag)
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
    return query.marginals(proved(cnf, dag, assume, preprocess, memory, clock), wanted, clock)
