import os

from nnf2trace.api.arguments import checked, cores, memory_size
from nnf2trace.api.assumptions import Assumed, assumptions, divided
from nnf2trace.api.inputs import (
    DagLike,
    FormulaLike,
    Shown,
    read_dag,
    read_formula,
    refuse_other_projection,
    refuse_overwriting,
    refuse_shared_stdin,
)
from nnf2trace.certifying.whole import certify_whole
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock, Reporter
from nnf2trace.formats.output import Output
from nnf2trace.proving.prover import Plan, default_format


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
    preprocess: bool = True,
    memory: int | str | None = None,
    formal: bool = False,
    show: Shown | None = None,
    unprojected: bool = False,
    assume: Assumed | None = None,
) -> Count:
    """Proves the count, by search or along a DAG, and checks the proof as it is written.

    The proof is kept only if there is an `output`. At `timeout` the result is verified bounds.
    A search with several `jobs`, a `scheduler` or a folder for `output` is cut into cubes; then
    `output` is a folder of shards, and a run that was interrupted carries on from them.
    A search in mice+ is preprocessed unless `preprocess` is false. `memory`, such as "2G", bounds what is kept.
    With `formal` the proof is in mice+, and the answer is that of the checker that is proved correct in Coq.
    The count is of the models that hold what `assume` lists. A DAG is of the formula without that.
    """
    refuse_shared_stdin(formula, dag)
    refuse_overwriting(output, formula, dag)
    if dag is not None and scheduler is not None:
        raise InputError(
            "--scheduler shares out a search; with a DAG there is none, so leave one of them out"
        )
    if formal:
        from nnf2trace.certifying import formally

        format = formally.proof_format(format)
    jobs, budget = cores(jobs), None if memory is None else memory_size(memory)
    clock = Clock(timeout, progress)
    cnf = read_formula(
        formula, strict=strict, unweighted=unweighted, clock=clock, show=show, unprojected=unprojected
    )
    assumed = assumptions(cnf, assume)
    advice = None if dag is None else read_dag(dag, clock=clock)
    cnf, assumed = divided(cnf, assumed, advice)
    path = os.fspath(output) if isinstance(output, str | os.PathLike) and output != "-" else None
    to_folder = path is not None and (os.path.isdir(path) or path.endswith(os.sep))
    if dag is None and (jobs > 1 or scheduler is not None or to_folder):
        from nnf2trace.certifying import cubes

        if output is not None and not path:
            raise InputError("the output of a search in cubes must be the path of a folder")
        return (formally.certify_cubes if formal else cubes.certify)(
            cnf,
            path,
            Plan(format or default_format(cnf, kept=False), None, False, preprocess, budget),
            jobs,
            scheduler,
            clock,
        ).of(cnf)
    if advice is not None:
        refuse_other_projection(advice, cnf)
    plan = Plan(
        format or default_format(cnf, output is not None, advice, complete),
        advice,
        complete,
        preprocess,
        budget,
    )

    def verified(cnf: Formula) -> Count:
        if formal:
            return formally.certify(cnf, plan, output, clock)
        return certify_whole(cnf, plan, output, jobs, format is None, clock)

    if assumed:
        from nnf2trace.certifying.assuming import conditioned

        return conditioned(cnf, assumed, verified, clock)
    return verified(cnf).of(cnf)
