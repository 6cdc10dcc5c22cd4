"""Which format a proof gets, and which walks make it."""

import warnings
from functools import partial
from importlib import import_module
from typing import NamedTuple

from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError, Notice, OutOfTime, locate
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Allowance, Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.attempt import Attempt, Options
from nnf2trace.proving.search.bare_dag import disambiguated, is_bare
from nnf2trace.proving.search.decomposition import Patience
from nnf2trace.proving.writers.writer import Subject, Writer

FORMATS = {"mice": "mice.Mice", "mice+": "mice_plus.MicePlus", "cpog": "cpog.Cpog", "scpog": "cpog.Scpog"}
_LONG_EFFORT = 2_000_000_000  # about half a minute
_WRITING_SHARE = 0.6  # of the memory; a checker that holds a whole proof needs the rest once that is written


class Plan(NamedTuple):
    """How a count is to be proved: along a DAG, or with none by search."""

    format: str | None  # None for no proof
    dag: Dag | None = None
    complete: bool = False  # solve a partial CCDD's unknown leaves
    preprocess: bool = True  # if it searches, and the format can follow
    memory: int | None = None
    unfold: bool = False  # follow the DAG's kernels as decisions, and search with none
    keeps_shown: bool = False  # preprocessing may hide or show no variable
    repeats: bool = False  # no choice may depend on the time, so that each run writes the same proof
    relaxing: Allowance | None = None  # for a better upper bound, if the bounds do not meet
    own_weights: bool = False  # the proof of a DAG need hold only for the formula's, and so may relax

    @property
    def writer(self) -> type[Writer]:
        if self.format is None:
            return Writer
        module, name = FORMATS[self.format].split(".")
        found: type[Writer] = getattr(import_module(f"nnf2trace.proving.writers.{module}"), name)
        return found

    @property
    def forgoes_steps(self) -> bool:
        """Whether only its format keeps a search from preprocessing."""
        return self.dag is None and self.preprocess and not self.writer.steps

    @property
    def hint(self) -> str:
        return f"{self.format} cannot state preprocessing, so --format mice+ may be much faster"

    def require_projection(self, formula: Formula) -> None:
        if formula.shown is not None and not self.writer.projects:
            raise InputError(
                f"{self.format} cannot prove a projected count; use --format mice+ or scpog", formula.file
            )


def default_format(formula: Formula, kept: bool, dag: Dag | None = None, complete: bool = False) -> str:
    """Standard MICE for a single proof that others will read, unless it is one of bounds or projected."""
    bounds = dag is not None and (dag.steps or (dag.partial and not is_bare(dag))) and not complete
    return "mice" if kept and not bounds and formula.shown is None else "mice+"


def prove(formula: Formula, plan: Plan, write: Write, clock: Clock, weigh: bool = False) -> Count:
    """What the proof states, unverified. It is of models, unless `weigh` asks for the weighted count.

    Raises WrongDag unless the plan's DAG is the formula's.
    """
    kind, patience = plan.writer, Patience(repeats=plan.repeats)
    options = Options(plan.complete, weigh, plan.memory, plan.unfold, patience, plan.keeps_shown)
    plan.require_projection(formula)
    if plan.relaxing:
        options = options._replace(relax=partial(_relax, plan.relaxing, plan.memory, clock))
    if plan.memory and not kind.forgets:
        write = _guarded(write, plan, plan.memory)
    if plan.dag is None:
        if plan.forgoes_steps:
            return _search_without_steps(Attempt(Subject(formula), kind, write, options, clock), plan)
        if plan.preprocess:
            from nnf2trace.proving.race import search

            return search(formula, kind, write, options, clock)
        return Attempt(Subject(formula), kind, write, options, clock).run()
    dag = disambiguated(plan.dag, formula, clock)
    if dag.has_unknown and not kind.intervals and not plan.complete:
        raise InputError(f"{plan.format} cannot prove bounds; use --format mice+, or --complete", dag.file)
    if dag.steps and kind.steps:
        from nnf2trace.proving.preprocessing.replay import replayed

        subject = Subject(formula, dag, replayed(formula, dag, clock), [dag.steps.text])
        return Attempt(subject, kind, write, options, clock).run()
    if dag.steps:
        doubt = f"{plan.format} cannot state the preprocessing, so the search starts anew; try --format mice+"
        warnings.warn(locate(doubt, dag.file, None), Notice, stacklevel=2)
        return Attempt(Subject(formula), kind, write, options, clock).run()
    if dag.partial and not kind.intervals:
        from nnf2trace.proving.writers.dag import Ccdd

        completion = Attempt(Subject(formula, dag), Ccdd, len, options, clock)
        completion.run()
        dag = completion.writer.dag("ccdd")
    return Attempt(Subject(formula, dag, own_weights=plan.own_weights), kind, write, options, clock).run()


def _relax(
    allowance: Allowance, memory: int | None, clock: Clock, subject: Subject, writer: Writer, upper: int
) -> int:
    from nnf2trace.proving.relaxation.proof import relax  # most proofs never need it

    return relax(allowance, memory, clock, subject, writer, upper)


def _search_without_steps(attempt: Attempt[Writer], plan: Plan) -> Count:
    try:
        if count := attempt.resume(_LONG_EFFORT):
            return count
        warnings.warn(plan.hint, Notice, stacklevel=2)
        return attempt.run()
    except OutOfTime as late:
        late.message += f" ({plan.hint})"
        raise


def _guarded(write: Write, plan: Plan, memory: int) -> Write:
    from nnf2trace.core.runtime.memory import guard

    check = guard(_WRITING_SHARE * memory, f"{plan.format} cannot keep to --memory; --format mice+ can")

    def guarded(chunk: bytes) -> object:
        check()
        return write(chunk)

    return guarded
