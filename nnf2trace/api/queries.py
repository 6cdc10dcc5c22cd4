"""The way from a query's arguments to the checked proofs that answer it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

from nnf2trace.api.arguments import cores, memory_size
from nnf2trace.api.dags import DagLike, planned_along
from nnf2trace.api.formulas import FormulaLike, Shown
from nnf2trace.api.inputs import refuse_overwriting, refuse_shared_stdin
from nnf2trace.certifying.circuit import certified_models
from nnf2trace.checking.proofs import verify
from nnf2trace.checking.queries.models import Models, assuming
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import dialects
from nnf2trace.formats.output import Output, refuse_same_file, writing
from nnf2trace.formats.source import Source, opened
from nnf2trace.proving.plan import Options, Purpose


def refuse_clashes(
    formula: FormulaLike, dag: DagLike | None, keep: Output | None, output: Output | None = None
) -> None:
    refuse_shared_stdin(formula, dag)
    refuse_overwriting(keep, formula, dag)
    refuse_overwriting(output, formula, dag)
    refuse_same_file({"--keep": keep, "-o": output})
    if isinstance(dag, str | os.PathLike) and os.path.isdir(dag):
        advice = "a query takes a DAG or one whole proof, and no shards; --keep makes such a proof"
        raise InputError(f"this is a folder, but {advice}", os.fspath(dag))


def refuse_csv_alone(output: Output | None, *, csv: bool) -> None:
    if csv and output is None:
        raise InputError("`csv` says how to write the samples, so it needs an `output`")


def searching(memory: int | str | None, *, preprocess: bool, repeats: bool = False) -> Options:
    """If it `repeats`, each run gives the same circuit, and so a seed the same samples."""
    return Options(
        Purpose.CHECK, complete=True, preprocess=preprocess, memory=memory_size(memory), repeats=repeats
    )


def wanted_variables(formula: Formula, only: Shown | None) -> Sequence[int]:
    if only is None:
        return formula.answered_variables()
    from nnf2trace.api.literals import variables

    wanted = variables(formula, only, "--only")
    for x in wanted:
        if not formula.shows(x):
            raise InputError(f"--only: variable {x} is hidden, so it has no marginal", formula.file)
    return wanted


@contextmanager
def proofs(
    question: Question,
    dag: DagLike | None,
    keep: Output | None,
    options: Options,
    clock: Clock,
    wanted: Sequence[int] = (),
) -> Iterator[Iterator[Models]]:
    """One or more, each made or checked as it is taken. Those of a search together tell the `wanted` variables.

    `dag` may be a kept proof. The file `keep` is in place once the block has ended.
    """
    with ExitStack() as stack:
        if dag is not None and not isinstance(dag, Dag):
            source = stack.enter_context(opened(dag, clock))
            if dialects.dialect(source, dialects.DAGS) in dialects.PROOFS:
                if keep is not None:
                    raise source.error("this is a kept proof already, so leave out --keep")
                yield _kept(question, source)
                return
            dag = source.again(dag)
        write = stack.enter_context(writing(keep, clock))
        if dag is not None:
            question = question._replace(survives=Survives.VARIABLES)
        plan = planned_along(question, dag, options, clock)
        if wanted:
            from nnf2trace.certifying.groups import in_groups

            yield in_groups(plan, wanted, write, clock)
        else:
            yield iter([certified_models(plan, write, clock)])


def _kept(question: Question, source: Source) -> Iterator[Models]:
    """It may have been made with the question's assumptions, or with none, as for `check`."""
    # Only advice: whichever formula the proof is held against, the answer is that of this question.
    units = dialects.stated_clauses(source) - len(question.formula.clauses)
    if units > 0:
        return _checked(question.by_clauses(), source, has_units=True)
    question.refuse_hidden("a proof that was made without the assumption cannot tell")
    return assuming(_checked(question.formula, source, has_units=False), question.assumed, source.clock)


def _checked(formula: Formula, source: Source, *, has_units: bool) -> Iterator[Models]:
    from nnf2trace.api.check import doubting_assumptions
    from nnf2trace.formats import further_proofs

    for proof in further_proofs.each(source):
        with doubting_assumptions(lambda _: has_units):
            verdict = verify(formula, proof, strict=False, jobs=cores(None), keep_dag=True)
        with source.clock.stage("weighing"):
            models = Models.accepted(formula, verdict, source.clock, source.name)
        yield models
