"""One try at a plan: a walk with the guide for what is given, and the writer of the format."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from nnf2trace.core.count import Count
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.normal_form import normalise
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.numbers import ratio
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights, shown_weights
from nnf2trace.formats.output import Write
from nnf2trace.proving import budgets
from nnf2trace.proving.judging import dag_verdict
from nnf2trace.proving.native._search import (
    Arithmetic,
    Brancher,
    Guide,
    Heuristic,
    Logging,
    Replay,
    Solver,
    Space,
)
from nnf2trace.proving.plan import Route
from nnf2trace.proving.search import refutation
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.search.replay import Advice, witnessing
from nnf2trace.proving.search.walk import UNLIMITED, Mismatch, assembled
from nnf2trace.proving.strategies import Size, Steering
from nnf2trace.proving.writers.formats import NO_PROOF, Can
from nnf2trace.proving.writers.writer import Subject

if TYPE_CHECKING:
    from nnf2trace.proving.search.decomposition import Decomposition

_SLICE = 500_000


class Attempt:
    def __init__(
        self,
        subject: Subject,
        write: Write,
        clock: Clock,
        *,
        weigh: bool = False,
        steering: Steering | None = None,
    ) -> None:
        """With `weigh`, the result is weighted if the formula is."""
        plan, formula = subject.plan, subject.formula
        can, kind = plan.format.can, plan.format.writer()
        self.subject, self._clock, self._steering = subject, clock, steering or Steering()
        self.size = Size(0)
        self.decomposition: Decomposition | None = None
        self._order = subject.reduction.order if subject.reduction else ()
        self._found: tuple[int | Interval, int] | None = None
        self._has_wound_up = False  # and so may have left a part of the DAG unseen
        self._weights = (
            IntegerWeights(shown_weights(formula)) if weigh and formula.weights is not None else None
        )
        self._arithmetic = Arithmetic(formula.variables, (self._weights and self._weights.of) or None)
        self._space = space = Space(
            formula.variables, formula.clauses, by_content=Can.SHARE_BY_CONTENT in can, shown=formula.shown
        )
        self._solver = solver = Solver(space, kind.logging, clock.tick)
        solver.lemma_bytes = int(budgets.LEMMAS_SHARE * plan.memory)
        solver.prefer(self._steering.model or (subject.reduction.model if subject.reduction else ()))
        self.writer = kind(subject, space, solver, write, clock)
        self._advice: Advice | None = None
        self._followed = plan.dag if plan.route is Route.FOLLOW else None
        # A witness names the user's clauses, unless the DAG is of what its own steps have left.
        self._judged = formula if plan.dag and plan.dag.steps else plan.formula
        with witnessing(self._followed, self._judged, clock):
            self._guide = self._following(self._followed) if self._followed else self._searching()
        self._walk = assembled(
            space,
            solver,
            self._guide,
            self.writer.sink(),
            self._arithmetic,
            clock,
            cache_bytes=int(budgets.CACHE_SHARE * plan.memory),
            drops=plan.drops and formula.shown is not None,
            winds_up=Can.BOUNDS in can,
        )
        refutation.let_help(self._walk, space, solver, clock)
        with self._blaming():
            self._walk.start()

    def _searching(self) -> Guide:
        format = self.subject.plan.format
        # A solver that forgets its lemmas after each branch is none to search with.
        own = (
            self._solver
            if Can.KEEP_LEMMAS in format.can
            else Solver(self._space, Logging.NONE, self._clock.tick)
        )
        closed_forms = self._arithmetic if format is NO_PROOF else None
        return Heuristic(self._brancher(own), self._solver, closed_forms, low_first=self.writer.low_first)

    def _following(self, dag: Dag) -> Guide:
        plan, formula = self.subject.plan, self._judged
        if not dag.partial:
            self._advice = Advice(formula, dag, self._form(dag), self._space, self._clock)
            return self._advice.guide(self._solver)
        from nnf2trace.proving.search.partial_replay import PartialAdvice, without_kernels

        dag = without_kernels(dag) if plan.unfolds else dag
        self._advice = advice = PartialAdvice(formula, dag, self._form(dag), self._space, self._clock)
        return advice.searching_guide(
            self._brancher(self._solver), plan.options.complete, self.writer.low_first
        )

    def _form(self, dag: Dag) -> NormalForm:
        if dag.form:
            return dag.form
        with self._clock.stage("validating"):
            return normalise(dag, self.subject.formula.variables, self._clock, self.subject.plan.unfolds)

    def _brancher(self, solver: Solver) -> Brancher:
        from nnf2trace.proving.search.priorities import in_order, root_priorities

        variables = self.subject.formula.variables
        if self._order:
            priorities = in_order(variables, self._order)
        else:
            priorities = root_priorities(variables, self._space, solver, self._clock, self._steering)
        self.size, self.decomposition = priorities.size, priorities.decomposition
        return Brancher(self._space, solver, priorities.of, kernels=self.subject.plan.kernelizes)

    def ends_within(self, effort: int, unless: Callable[[], bool] | None = None) -> bool:
        """Walks on, `unless` told to stop sooner. Raises WrongDag if the plan's DAG is not the formula's."""
        if self._found is None:
            with self._blaming(), self._stage():
                walk, end = self._walk, self._walk.effort + effort
                self._found = walk.resume(min(effort, _SLICE) if unless else effort)
                while unless and self._found is None and walk.effort < end and not unless():
                    self._found = walk.resume(min(end - walk.effort, _SLICE))
            is_open = self._found is not None and isinstance(self._found[0], Interval)
            self._has_wound_up = is_open and self._clock.winding_up
        return self._found is not None

    @contextmanager
    def _blaming(self) -> Iterator[None]:
        with witnessing(self._followed, self._judged, self._clock):
            try:
                yield
            except Mismatch as mismatch:
                assert self._advice
                raise self._advice.blame(mismatch) from None

    def _stage(self) -> AbstractContextManager[None]:
        walk, guide, advice = self._walk, self._guide, self._advice
        if advice is None:
            return self._clock.stage("searching", note=lambda: f"{walk.decisions:,} decisions")
        assert isinstance(guide, Replay)
        return self._clock.stage("translating", lambda: min(1, guide.visited / max(1, advice.form.decisions)))

    def dive_in_time(self) -> None:
        """Walks on until the time is nearly up, and then turns to where most models seem to be.

        Left to itself, the search of a large formula stays in one corner, and has counted nothing of the other parts.
        """
        if self._found is not None or self.size.variables < budgets.DIVING_VARIABLES:
            return
        from nnf2trace.proving.search import tables

        clock, formula, decomposition = self._clock, self.subject.formula, self.decomposition
        if not (decomposition and tables.suit(decomposition)):
            return
        deadline = clock.deadline
        seconds = budgets.diving_seconds(deadline, sum(len(clause) > 1 for clause in formula.clauses))
        if self.ends_within(UNLIMITED, unless=lambda: deadline.elapsed > deadline.wind_up - seconds):
            return
        heavy: list[int] = []
        with clock.stage("diving"), suppress(OutOfTime):
            seeking = clock.by(deadline.until(deadline.wind_up - seconds / 5))
            heavy = tables.heavy_literals(formula, decomposition, seconds / 3, seeking)
        self._walk.dive(heavy, budgets.cheap_effort(seconds))

    def bequest(self) -> Steering:
        """What this search has learned, for another of the same formula."""
        order = self.decomposition.order() if self.decomposition else ()
        return self._steering._replace(order=order, model=self._solver.model(self._space.whole))

    @property
    def decisions(self) -> int:
        return self._walk.decisions

    @property
    def visited(self) -> int:
        """How many of a followed DAG's nodes the walk has come to."""
        assert isinstance(self._guide, Replay)
        return self._guide.visited

    def models(self) -> Interval:
        """Walks to the end."""
        self.ends_within(UNLIMITED)
        assert self._found
        return Interval.of(self._found[0])

    def finish(self, models: Interval | None = None) -> Count:
        """Ends the proof, and says what it states. A relaxation may have given better bounds on the `models`."""
        models = self.models() if models is None else models
        self.writer.finish(models)
        dag = None if self._has_wound_up else dag_verdict(self.subject.plan)
        if self._weights is None:
            return replace(Count.between(models.lower, models.upper), dag=dag)
        assert self._found
        reduction = self.subject.reduction
        value = ratio(self._found[1], self._weights.denominator) * (reduction.factor if reduction else 1)
        return Count(lower=value, upper=value, weighted=True, satisfiable=bool(models), dag=dag)
