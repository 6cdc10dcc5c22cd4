import os

from nnf2trace.api.arguments import checked, memory_size
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.dags import DagLike, planned_along
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.certifying.whole import certify_whole
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError
from nnf2trace.core.notices import notify
from nnf2trace.core.question import Survives
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output
from nnf2trace.proving.plan import Options, Purpose, Route


@checked
def certify(
    formula: FormulaLike,
    dag: DagLike | None = None,
    output: Output | None = None,
    *,
    format: str | None = None,
    complete: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    strict: bool = False,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    preprocess: bool = True,
    memory: int | str | None = None,
    formal: bool = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    assume: Assumed | None = None,
) -> Count:
    """Proves the count, by search or along a DAG, and checks the proof as it is written.

    The proof is kept only if there is an `output`. At `timeout` the result is verified bounds.
    A search with several `jobs`, a `scheduler` or a folder for `output` is cut into cubes; then
    `output` is a folder of shards, and a run that was interrupted carries on from them.
    A search in mice+ is preprocessed unless `preprocess` is false. `memory`, such as "2G", bounds what is kept.
    With `formal` the proof is in mice+, and the answer is that of the checker that is proved correct in Coq.
    The count is of the models that hold what `assume` lists. A DAG is of the formula without that.
    A DAG that is not made of decisions, such as an SDD, is tested against the proof; the result's `dag` says so.
    """
    refuse_shared_stdin(formula, dag)
    refuse_overwriting(output, formula, dag)
    if dag is not None and scheduler is not None:
        raise InputError(
            "--scheduler shares out a search; with a DAG there is none, so leave one of them out"
        )
    if formal:
        from nnf2trace.certifying import formally
        from nnf2trace.checking.formal import program

        if format in (None, "mice+"):  # the plan refuses any other, and installing the program would not help
            program()  # before any work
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
    question = asked(cnf, assume, Survives.COUNT if dag is None else Survives.ANY_WEIGHTS)
    path = os.fspath(output) if isinstance(output, str | os.PathLike) and output != "-" else None
    to_folder = path is not None and (os.path.isdir(path) or path.endswith(os.sep))
    in_cubes = dag is None and (jobs > 1 or scheduler is not None or to_folder)
    purpose = Purpose.CHECK if output is None or in_cubes else Purpose.KEEP
    options = Options(
        purpose, format, complete=complete, preprocess=preprocess, memory=memory_size(memory), formal=formal
    )
    plan = planned_along(question, dag, options, clock, or_bounds=True)
    if in_cubes and output is None and scheduler is None and not formal:
        from nnf2trace.certifying import parallel

        return parallel.certify(plan, jobs, clock).of(cnf)
    if in_cubes:
        from nnf2trace.certifying import cubes

        if output is not None and not path:
            raise InputError("the output of a search in cubes must be the path of a folder")
        return (formally.certify_cubes if formal else cubes.certify)(plan, path, jobs, scheduler, clock).of(
            cnf
        )

    def verified() -> Count:
        count = formally.certify(plan, output, clock) if formal else certify_whole(plan, output, jobs, clock)
        if dag is not None and count.dag is None and plan.route is not Route.SEARCH_ANEW:
            notify("the time ran out, so the DAG was not judged: the answer is about the formula alone")
        return count

    if plan.pending:
        from nnf2trace.certifying.assuming import conditioned

        return conditioned(question, verified, clock)
    return verified().of(cnf)
