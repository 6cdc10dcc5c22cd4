"""Counting by listing disjoint cubes over the shown variables: Möhle and Biere's chronological CDCL."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager

from nnf2trace.core.count import Count
from nnf2trace.core.dags.builder import Builder
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.numbers import ratio
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights, require_order
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._search import Enumerator, LineWriter, Space
from nnf2trace.proving.plan import Plan, planned
from nnf2trace.proving.prover import prove
from nnf2trace.proving.search.walk import UNLIMITED
from nnf2trace.proving.writers.formats import NO_PROOF

_BATCH = 4096  # cubes, at most
_BATCH_SECONDS = 0.02  # a batch is weighed whole, or it would be listed and not counted


class Enumeration:
    def __init__(self, formula: Formula, clock: Clock, limit: int | None = None) -> None:
        self.formula = formula
        self.clock = clock
        self.left = UNLIMITED if limit is None else limit
        self.listed = 0
        self.exhausted = False
        self.weights = IntegerWeights.shown_in(formula)
        self.shown = formula.shown_variables()
        self.weighted = {x for x in self.weights.of if x > 0}
        self.weight = 0
        space = Space(formula.variables, formula.clauses, by_content=False)
        self.native = Enumerator(space, list(formula.hidden_variables()), clock.tick)
        self._limit = limit

    def stage(self) -> AbstractContextManager[None]:
        limit = self._limit
        done = None if limit is None else lambda: self.listed / max(1, limit)
        return self.clock.stage("enumerating", done, lambda: f"{self.listed:,} cubes")

    def batches(self, out: LineWriter | None, keep: bool) -> Iterator[list[Literals]]:
        """Writes the cubes to `out` if there is one, and yields them if they are to be kept."""
        size = 1
        while not self.exhausted and self.left:
            self.clock.tick()
            wanted, began = min(self.left, size), time.monotonic()
            found, cubes = self.native.advance(wanted, out, keep or bool(self.weighted))
            self.left, self.listed, self.exhausted = self.left - found, self.listed + found, self.native.ended
            self.weight += sum(map(self._weigh, cubes)) if self.weighted else 0
            quick = time.monotonic() - began < _BATCH_SECONDS
            size = min(2 * size, _BATCH) if quick else (size + 1) // 2
            yield cubes

    def answers(self) -> Iterator[list[Literals]]:
        """Batches of cubes without the auxiliary variables. The others define those, so the cubes stay disjoint."""
        for cubes in self.batches(None, keep=True):
            yield list(map(self.formula.without_auxiliary, cubes)) if self.formula.auxiliary else cubes

    def _weigh(self, cube: Literals) -> int:
        free = list(self.weighted.difference(map(abs, cube)))
        return self.weights.branch(cube, free) << len(self.shown) - len(cube) - len(free)

    def result(self) -> Count:
        """If some cubes were not listed, they bound the count from below."""
        n = len(self.shown)
        models = sum(cubes << n - size for size, cubes in enumerate(self.native.cubes_of_size) if cubes)
        counted = Count.between(models, models if self.exhausted else 1 << n)
        if self.formula.weights is None:
            return counted
        lower = upper = ratio(self.weight if self.weighted else models, self.weights.denominator)
        if not self.exhausted:
            require_order(self.formula, "some of the cubes then bound nothing; use --unweighted")
            upper = ratio(self.weights.total(self.shown), self.weights.denominator)
        return Count(lower=lower, upper=upper, weighted=True, satisfiable=counted.satisfiable)


def count(plan: Plan, write: Write, clock: Clock) -> Count:
    """The cubes make a decision tree, and a proof follows that as it would a compiler's DAG."""
    enumeration, builder, proves = Enumeration(plan.formula, clock), Builder(), plan.format is not NO_PROOF
    with enumeration.stage():
        cases = [
            (cube, builder.true)
            for cubes in enumeration.batches(None, keep=proves)
            if proves
            for cube in cubes
        ]
    if proves:
        dag = builder.dag(builder.tree(cases, clock), "d4", plan.formula.variables)
        prove(planned(plan.settled, dag, plan.options), write, clock)
    return enumeration.result()


def write_cubes(formula: Formula, write: Write, limit: int | None, clock: Clock) -> Count:
    """At the timeout, the cubes so far are an answer."""
    enumeration, out = Enumeration(formula, clock, limit), LineWriter(write)
    try:
        with enumeration.stage():
            if formula.auxiliary:
                for cubes in enumeration.answers():
                    for cube in cubes:
                        out.line("v", cube)
                    out.flush()
            else:
                for _ in enumeration.batches(out, keep=False):
                    out.flush()
    except OutOfTime:
        if not enumeration.listed:
            raise
    return enumeration.result()
