from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from nnf2trace.api.arguments import checked
from nnf2trace.api.dags import DagLike, planned_along
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.core.count import Count
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, Write, writing
from nnf2trace.proving.plan import Options, Purpose
from nnf2trace.proving.prover import prove


@checked
def translate(
    formula: FormulaLike,
    dag: DagLike,
    output: Output | None = None,
    *,
    format: str | None = None,
    complete: bool = False,
    strict: bool = False,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Count:
    """Writes a proof of the formula's count to `output`, following a compiler's DAG.

    `format` is mice, mice+, cpog or scpog. It defaults to mice, and for a partial CCDD to mice+,
    which proves bounds unless `complete` asks to solve the unknown leaves.

    Raises WrongDag if the DAG is not a deterministic, decomposable circuit of the formula. The result is
    the count that `check` will verify; for a partial CCDD, it is about models and not their weights.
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
    question = Question(cnf, survives=Survives.ANY_WEIGHTS)
    plan = planned_along(question, dag, Options(Purpose.KEEP, format, complete=complete), clock)
    advice = plan.dag
    assert advice
    with writing(output, clock) as pipe, _to_the_verdict(pipe) as write:
        models = prove(plan, write, clock).of(cnf)
        if cnf.weights is None or advice.partial or advice.steps:
            return models
        from nnf2trace.core.dags import evaluation

        value = evaluation.count(advice, cnf.variables, cnf.weights, clock, cnf.hidden_variables())
        return replace(models, lower=value, upper=value, weighted=True).of(cnf)


@contextmanager
def _to_the_verdict(write: Write) -> Iterator[Write]:
    """Puts a BrokenPipeError off until the end, since the rest of the DAG may yet be wrong."""
    broken: list[BrokenPipeError] = []

    def tolerant(data: bytes) -> None:
        try:
            if not broken:
                write(data)
        except BrokenPipeError as error:
            broken.append(error)

    yield tolerant
    if broken:
        raise broken[0]
