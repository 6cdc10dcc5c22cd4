import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from nnf2trace.api.arguments import checked, cores, memory_size
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag, Steps
from nnf2trace.core.errors import CrossedBounds, Error, InputError, OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import brief, rounded
from nnf2trace.core.results import Estimate
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.core.weights import require_order
from nnf2trace.estimating import answer, job
from nnf2trace.estimating.partial_kc import Settings
from nnf2trace.formats import dialects, pccdd
from nnf2trace.formats.output import (
    Output,
    refuse_same_file,
    require_writable,
    write_lines,
    writing,
)
from nnf2trace.formats.source import Input, opened
from nnf2trace.proving import budgets
from nnf2trace.proving.preprocessing.reduction import Reduction

DEFAULT_TIMEOUT = 60


@checked
def estimate(
    formula: FormulaLike,
    *,
    timeout: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    easy_bound: int | None = None,
    preprocess: bool = True,
    confidence: float = 0.99,
    memory: int | str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    save: Output | None = None,
    resume: Input | None = None,
    trace: Output | None = None,
    plot: str | os.PathLike[str] | None = None,
    strict: bool = False,
    unweighted: bool = False,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    assume: Assumed | None = None,
) -> Estimate:
    """An estimate of the count, an interval at `confidence`, and certain bounds, by PartialKC.

    It stops at `timeout`, after `samples`, with the exact count, or at KeyboardInterrupt, and answers
    in each case. With neither limit the timeout is 60 s. `seed` with `samples` repeats exactly.
    Components of at most `easy_bound` variables are counted exactly; by default that bound adapts.
    `save` writes the partial CCDD, `resume` carries one on, and `trace` gets a proof of the bounds.
    """
    refuse_shared_stdin(formula, resume)
    refuse_same_file({"--save": save, "--trace": trace, "--plot": plot})
    refuse_overwriting(save, formula)  # it may carry on in the file that it resumes
    for output in (trace, plot):
        refuse_overwriting(output, formula, resume)
    for output in (save, trace, plot):
        require_writable(output)
    kept = save is not None or trace is not None
    settings = Settings(
        easy_bound,
        kept,
        memory_size(memory) or budgets.DEFAULT_MEMORY,
        confidence,
        relaxes=trace is None,
        repeats=samples is not None,
    )
    clock = Clock.start(
        DEFAULT_TIMEOUT if timeout is None and samples is None else timeout, progress, verbose
    )
    if plot is not None:
        from nnf2trace.drawing import convergence

        picture_format = convergence.picture_format(plot)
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
    cnf = asked(cnf, assume).by_clauses()
    require_order(cnf, "sampling and bounds both need weights of 0 or more; `count` takes any")
    earlier = None if resume is None else _read_run(resume, cnf, clock)
    # A resumed run must not throw the coins of the run before it.
    coins = f"{os.urandom(16).hex() if seed is None else seed}/{len(earlier[1].rounds) if earlier else 0}"

    share = (1 if trace is None else budgets.SAMPLING_BEFORE_A_PROOF) - (
        0 if save is None else budgets.SAVING_A_RUN
    )
    form = (
        "the formula of the saved run"
        if earlier
        else "the preprocessed formula"
        if preprocess
        else "the formula"
    )
    counting = ", between turns of an exact count" * (easy_bound is None)
    clock.report.say(
        f"plan: samples of {form}{counting}" + ", and then a proof of the bounds" * (trace is not None)
    )
    reduction, steps = Reduction.none(cnf), None
    if earlier and (steps := earlier[0].steps):
        from nnf2trace.proving.preprocessing.replay import replayed

        reduction = replayed(cnf, earlier[0], clock)
    elif preprocess and not earlier:
        reduction, steps = _preprocessed(
            cnf, settings.exported, budgets.PREPROCESSING_AN_ESTIMATE * share, clock
        )

    resumed = None
    if earlier:
        from nnf2trace.estimating.saving import restore

        resumed = partial(restore, *earlier)

    failures: list[Error] = []
    with ExitStack() as finishing:
        with _blaming(earlier and earlier[0]):
            sampler, findings, is_interrupted = job.sample(
                reduction, settings, coins, samples, cores(jobs), scheduler, resumed, share, clock, finishing
            )
        if is_interrupted() and not (findings.samples or findings.closed):
            raise KeyboardInterrupt
        limited, clock = samples is not None, clock.overtime()
        # How many samples a clock allows depends on which they were. An earlier run may have been timed.
        unbiased = not earlier and findings.samples + findings.spared == samples
        bounds = Count(
            lower=findings.lower,
            upper=findings.upper,
            weighted=cnf.weights is not None,
            satisfiable=findings.satisfiable,
        )
        if settings.exported:
            from nnf2trace.estimating.saving import exported

            dag, run = exported(cnf, steps, sampler, findings)
        if save is not None:
            with _noting(failures), writing(save, clock) as write:
                write_lines(pccdd.lines(dag, run), write, Clock())  # the run's work is worth being late for
        if plot is not None:
            with _noting(failures), writing(plot, clock) as write:
                write(convergence.picture(findings.history, confidence, picture_format))
        if trace is not None:
            from nnf2trace.estimating.proof import prove_bounds
    if trace is not None:
        with _noting(failures):
            bounds = (
                prove_bounds(
                    cnf,
                    sampler,
                    dag,
                    trace,
                    clock,
                    preprocess=preprocess,
                    limited=limited,
                    interrupted=is_interrupted(),
                )
                or bounds
            )
    if failures:
        found = f"{brief(bounds.lower)} to {brief(bounds.upper)}"
        failures[0].message += f" (the estimate was {rounded(findings.best())}, and the bounds {found})"
        raise failures[0]
    with _blaming(earlier and earlier[0]):
        return answer.result(bounds.of(cnf), findings, limited, confidence, unbiased=unbiased)


def _preprocessed(cnf: Formula, logged: bool, share: float, clock: Clock) -> tuple[Reduction, Steps | None]:
    from nnf2trace.proving.preprocessing.schedule import preprocess

    chunks: list[bytes] = []
    deadline = clock.deadline.until(clock.deadline.due, wind_up=share * clock.deadline.due)
    reduction = preprocess(cnf, chunks.append if logged else None, clock.by(deadline))
    text = b"".join(chunks)
    return reduction, Steps(text, reduction.formula.fingerprint(with_weights=False)) if text else None


@contextmanager
def _noting(failures: list[Error]) -> Iterator[None]:
    """A file that cannot be written takes neither the others nor the answer with it."""
    try:
        yield
    except (InputError, OutOfTime) as failure:
        failures.append(failure)


@contextmanager
def _blaming(resumed: Dag | None) -> Iterator[None]:
    try:
        yield
    except CrossedBounds as crossed:
        if resumed is None:
            raise
        raise InputError(
            f"{crossed.message}, so the file is damaged; start a new run", resumed.file
        ) from None


def _read_run(resume: Input, cnf: Formula, clock: Clock) -> tuple[Dag, pccdd.Run]:
    with opened(resume, clock) as source:
        dag, run = pccdd.read_run(source) if dialects.dialect(source, ("pccdd",)) == "pccdd" else (None, None)
    if dag is None or run is None or run.fingerprint is None:
        raise source.error("this was not written by `estimate --save`")
    if run.fingerprint != cnf.fingerprint():
        raise source.error(
            "this was saved for another formula, or for other weights, shown variables or assumptions"
        )
    return dag, run
