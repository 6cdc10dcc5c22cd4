from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed
from nnf2trace.api.certified import proved
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.checking.queries import sampling
from nnf2trace.core.results import Samples
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, writing


@checked
def sample(
    formula: FormulaLike,
    dag: DagLike | None = None,
    output: Output | None = None,
    *,
    samples: int = 1,
    seed: int | None = None,
    csv: bool = False,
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
) -> Samples:
    """Independent models on the shown variables, exactly uniform or by weight, from a checked proof.

    They are written to `output` as lines `v LITERALS 0` or as `csv`, or else kept in the result.
    A `seed` repeats them.
    """
    refuse_shared_stdin(formula, dag)
    refuse_overwriting(output, formula, dag)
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
    sampling.require_distribution(cnf)
    with writing(output, clock) as write:
        models = proved(cnf, dag, assume, preprocess, memory, clock, repeats=seed is not None)
        return sampling.sample(models, samples, seed, None if output is None else write, clock, csv=csv)
