from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.queries import proofs, refuse_clashes, refuse_csv_alone, searching
from nnf2trace.checking.queries import sampling
from nnf2trace.core.question import Survives
from nnf2trace.core.results import Samples
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.extension import extend


@checked
def sample(
    formula: FormulaLike,
    dag: DagLike | None = None,
    output: Output | None = None,
    *,
    samples: int = 1,
    seed: int | None = None,
    csv: bool = False,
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
) -> Samples:
    """Independent models on the shown variables, exactly uniform or by weight, from a checked proof.

    They are written to `output` as lines `v LITERALS 0` or as `csv`, or else kept in the result.
    A `seed` repeats them.
    `dag` may be a DAG to follow, or a proof that was kept. `keep` is where to keep the proof.
    """
    refuse_clashes(formula, dag, keep, output)
    refuse_csv_alone(output, csv=csv)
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
    question = asked(cnf, assume, Survives.MODELS)
    options = searching(memory, preprocess=preprocess, repeats=seed is not None)
    with writing(output, clock) as write:
        with proofs(question, dag, keep, options, clock) as found:
            models = next(found)
        return sampling.sample(
            models, samples, seed, extend, None if output is None else write, clock, csv=csv
        )
