"""Counting by dynamic programming over a tree decomposition."""

import math
from collections.abc import Sequence

import numpy as np

from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, OutOfMemory
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import ratio
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.formats.output import Write
from nnf2trace.proving.engines.bags import Bag, Table, lay_out, satisfying, summed, weighed
from nnf2trace.proving.engines.table_proofs import prove_tables
from nnf2trace.proving.native._search import (
    Arithmetic,
    Component,
    Delegate,
    Logging,
    Mice,
    Solver,
    Space,
)
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.search.priorities import parts_left
from nnf2trace.proving.search.walk import UNLIMITED, assembled
from nnf2trace.proving.writers.formats import MICE, NO_PROOF
from nnf2trace.proving.writers.writer import Subject


def _layouts(space: Space, parts: Sequence[Component], memory: int | None, clock: Clock) -> list[list[Bag]]:
    """All before any table, so that a width that is too large is refused at once."""
    with clock.stage("decomposing"):
        layouts = [
            lay_out(dict(zip(part.clauses.members(), space.clauses(part), strict=True)), memory, clock)
            for part in parts
        ]
        clock.report.say(f"the tree decomposition has width {_width(layouts)}")
    return layouts


def _width(layouts: list[list[Bag]]) -> int:
    return max((len(bag.variables) - 1 for bags in layouts for bag in bags), default=0)


def width(formula: Formula, clock: Clock) -> float:
    """Of the decomposition that `count` would use; infinite if it would refuse it."""
    space = Space(formula.variables, formula.clauses, by_content=False)
    solver = Solver(space, Logging.NONE, clock.tick)
    try:
        return _width(_layouts(space, parts_left(space, solver), None, clock))
    except OutOfMemory:
        return math.inf


def _table(bag: Bag, below: list[Table], weights: IntegerWeights, clock: Clock) -> Table:
    """Starts from the largest child, adds a variable at a time, and drops each row as soon as it can."""
    below.sort(key=lambda table: len(table.variables))
    variables, rows, counts = below.pop() if below else Table([], np.zeros(1, np.int64), np.ones(1, object))
    clauses = list(bag.clauses.values())
    for x in [0, *(x for x in bag.variables if x not in variables)]:
        clock.tick()
        if x:
            rows, counts = np.concatenate([rows, rows | 1 << len(variables)]), np.tile(counts, 2)
            variables = [*variables, x]
        assigned = set(variables)
        if ready := [clause for clause in clauses if assigned.issuperset(map(abs, clause))]:
            clauses = [clause for clause in clauses if not assigned.issuperset(map(abs, clause))]
            keep = satisfying(rows, variables, ready)
            rows, counts = rows[keep], counts[keep]
        for table in [table for table in below if assigned.issuperset(table.variables)]:
            clock.tick()
            places, keep = table.look_up(rows, variables)
            rows, counts = rows[keep], counts[keep] * table.counts[places[keep]]
        below = [table for table in below if not assigned.issuperset(table.variables)]
    return summed(rows, weighed(rows, counts, variables, bag, weights), variables, bag.separator)


def _root_table(bags: Sequence[Bag], weights: IntegerWeights, filled: set[Bag], clock: Clock) -> Table:
    tables: dict[Bag, Table] = {}
    for bag in bags:
        tables[bag] = _table(bag, [tables.pop(child) for child in bag.children], weights, clock)
        filled.add(bag)
    return tables[bags[-1]]


def count(plan: Plan, write: Write, clock: Clock) -> Count:
    """The walk takes the root, and leaves each of its parts to the tables."""
    formula, kind = plan.formula, plan.format.writer()
    if formula.is_projected:
        raise InputError(
            "--engine dp cannot count over shown variables; use --engine search or enumerate, or --unprojected",
            formula.file,
        )
    if plan.format not in (NO_PROOF, MICE):
        raise InputError("dynamic programming is proved in standard MICE only; leave --format out")
    space = Space(formula.variables, formula.clauses, by_content=False)
    solver = Solver(space, kind.logging, clock.tick)
    weights = IntegerWeights(formula.weights or {})
    parts = parts_left(space, solver)
    layouts = {
        part.key: bags
        for part, bags in zip(parts, _layouts(space, parts, plan.options.memory, clock), strict=True)
    }
    filled: set[Bag] = set()
    writer = kind(Subject(plan), space, solver, write, clock)
    sink = writer.sink()

    def solve(part: Component, name: int) -> tuple[int, int]:
        if isinstance(sink, Mice):
            return prove_tables(layouts[part.key], name, sink, writer.out, weights, filled, clock)
        root = _root_table(layouts[part.key], weights, filled, clock)
        weight = sum(root.counts)
        # Beside a weight, all that matters of the models is whether there are any.
        return len(root.rows) if weights.of else weight, weight

    arithmetic = Arithmetic(formula.variables, weights.of or None)
    walk = assembled(space, solver, Delegate(space, solver, solve), sink, arithmetic, clock)
    walk.start()
    with clock.stage("filling tables", lambda: len(filled) / max(1, sum(map(len, layouts.values())))):
        found = walk.resume(UNLIMITED)
    assert found
    models, weight = found
    writer.finish(Interval.of(models))
    if formula.weights is None:
        return Count.between(weight, weight)
    exact = ratio(weight, weights.denominator)
    return Count(lower=exact, upper=exact, weighted=True, satisfiable=bool(models))
