"""A walk, put together: a guide for what is given, and a sink for the format that is asked for."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from nnf2trace.core.count import Count
from nnf2trace.core.numbers import ratio
from nnf2trace.core.runtime.clock import Clock, Progress
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._search import (
    Arithmetic,
    Brancher,
    Guide,
    Heuristic,
    Logging,
    Replay,
    Solver,
    Space,
    Walk,
)
from nnf2trace.proving.search import refutation
from nnf2trace.proving.search.decomposition import USUAL, Patience
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.search.priorities import root_priorities
from nnf2trace.proving.search.replay import Advice
from nnf2trace.proving.search.walk import UNLIMITED, Mismatch, ticker
from nnf2trace.proving.writers.writer import Subject, Writer

W = TypeVar("W", bound=Writer)

DEFAULT_MEMORY = 4 * 2**30
# Shares of the memory. Each covers the checker's copy too, and what is left is for the formula and for slack.
_CACHE, _LEMMAS = 0.6, 0.06


class Options(NamedTuple):
    complete: bool = False  # solve a partial CCDD's unknown leaves
    weigh: bool = False  # the result is weighted if the formula is
    memory: int | None = None
    unfold: bool = False  # follow a DAG's kernels as decisions, and search with none
    patience: Patience = USUAL  # with the tree decomposition
    keeps_shown: bool = False  # preprocessing may hide or show no variable
    relax: Callable[[Subject, Writer, int], int] | None = None  # writes a proof of a better upper bound


class Attempt(Generic[W]):
    def __init__(self, subject: Subject, kind: type[W], write: Write, options: Options, clock: Clock) -> None:
        formula, memory = subject.walked, options.memory or DEFAULT_MEMORY
        self._subject, self._clock = subject, clock
        self._weights = None
        self._options = options
        if options.weigh and formula.weights is not None:
            from nnf2trace.core.weights import IntegerWeights, shown_weights

            self._weights = IntegerWeights(shown_weights(formula))
        self._arithmetic = Arithmetic(formula.variables, (self._weights and self._weights.of) or None)
        self._space = space = Space(formula.variables, formula.clauses, kind.by_content, formula.shown)
        self._solver = solver = Solver(space, kind.logging, clock.tick)
        solver.lemma_bytes = int(_LEMMAS * memory)
        if subject.reduction:
            solver.prefer(subject.reduction.model)
        self.writer = kind(subject, space, solver, write, clock)
        self._advice: Advice | None = None
        guide = self._guide(options)
        # A partial DAG lists its hidden literals, and so needs their clauses.
        if formula.shown is not None and kind.drops and not (subject.dag and subject.dag.partial):
            guide.drop_blocked(space)
        self._walk = Walk(
            space,
            solver,
            guide,
            self.writer.sink(),
            self._arithmetic,
            int(_CACHE * memory),
            ticker(clock, kind.intervals),
        )
        self._walk.ask_after(refutation.NATIVE_CONFLICTS, partial(refutation.teach, space, solver, clock))
        self._progress = partial(_progress, self._walk, guide, self._advice)
        self._walk.start()

    def _guide(self, options: Options) -> Guide:
        formula, dag, writer = self._subject.walked, self._subject.dag, self.writer
        if dag is None:
            # A solver that forgets its lemmas after each branch is none to search with.
            own = self._solver if writer.keeps_lemmas else Solver(self._space, Logging.NONE, self._clock.tick)
            closed_forms = self._arithmetic if type(writer) is Writer else None
            return Heuristic(self._brancher(own), self._solver, closed_forms, writer.low_first)
        may_be_uneven = self._subject.needs_version_2 and formula.weights is not None
        unfold = options.unfold or not writer.kernels or may_be_uneven
        if not dag.partial:
            self._advice = Advice(formula, dag, self._space, self._clock, unfold)
            return self._advice.guide(self._solver)
        from nnf2trace.proving.search.partial_replay import PartialAdvice, without_kernels

        if unfold and writer.kernels:
            dag = without_kernels(dag)
        self._advice = advice = PartialAdvice(formula, dag, self._space, self._clock)
        return advice.searching_guide(self._brancher(self._solver), options.complete, writer.low_first)

    def _brancher(self, solver: Solver) -> Brancher:
        formula = self._subject.walked
        priorities, variables, width = root_priorities(
            formula.variables, self._space, solver, self._clock, self._options.patience
        )
        self.size = variables, width  # of what there is to search
        # A kernel would change its core's weights, and the cache could not tell.
        kernels = self.writer.kernels and formula.weights is None and not self._options.unfold
        return Brancher(self._space, solver, priorities, kernels)

    def resume(self, effort: int) -> Count | None:
        """What the proof states, unverified; or None if the effort runs out first."""
        self._clock.stage(self._progress)
        try:
            found = self._walk.resume(effort)
        except Mismatch as mismatch:
            assert self._advice
            raise self._advice.blame(mismatch) from None
        if found is None:
            return None
        models, weight = Interval.of(found[0]), found[1]
        if self._options.relax and models.lower < models.upper:
            models = Interval(models.lower, self._options.relax(self._subject, self.writer, models.upper))
        self.writer.finish(models)
        if self._weights is None:
            return Count.between(models.lower, models.upper)
        reduction = self._subject.reduction
        value = ratio(weight, self._weights.denominator) * (reduction.factor if reduction else 1)
        return Count(lower=value, upper=value, weighted=True, satisfiable=bool(models))

    def run(self) -> Count:
        count = self.resume(UNLIMITED)
        assert count
        return count


def _progress(walk: Walk, guide: Guide, advice: Advice | None) -> Progress:
    if advice is None:
        return Progress("searching", note=f"{walk.decisions:,} decisions")
    assert isinstance(guide, Replay)
    return Progress("translating", min(1, guide.visited / max(1, advice.form.decisions)))
