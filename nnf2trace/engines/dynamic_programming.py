"""Counting by dynamic programming over a tree decomposition."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from nnf2trace.engines.bags import Bag, Table, lay_out, satisfying, summed
from nnf2trace.formats.output import Write
from nnf2trace.model.count import Count
from nnf2trace.model.formula import Formula
from nnf2trace.native._search import Component, Logging, Solver, Space
from nnf2trace.rings.weights import IntegerWeights
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import InputError, OutOfMemory
from nnf2trace.search.engine import parts_left
from nnf2trace.search.sink import Branch


def _layouts(space: Space, parts: Sequence[Component], clock: Clock) -> list[list[Bag]]:
    """All before any table, so that a width that is too large is refused at once."""
    clock.stage(lambda: Progress("decomposing"))
    return [
        lay_out(dict(zip(part.clauses.members(), space.clauses(part), strict=True)), clock) for part in parts
    ]


def width(formula: Formula, clock: Clock) -> float:
    """Of the decomposition that `count` would use; infinite if it would refuse it."""
    space = Space(formula.variables, formula.clauses, False)
    solver = Solver(space, Logging.NONE, clock.tick)
    try:
        layouts = (
            [] if solver.inconsistent else _layouts(space, parts_left(space, solver, space.whole)[2], clock)
        )
    except OutOfMemory:
        return math.inf
    return max((len(bag.variables) - 1 for bags in layouts for bag in bags), default=0)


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
    for bit, x in enumerate(variables):
        if x in weights.of and x not in bag.separator:
            counts = counts * np.array([weights.of[-x], weights.of[x]], object)[rows >> bit & 1]
    return summed(rows, counts, variables, bag.separator)


def count(formula: Formula, clock: Clock) -> Count:
    space = Space(formula.variables, formula.clauses, False)
    solver = Solver(space, Logging.NONE, clock.tick)
    weights = IntegerWeights(formula.weights or {})
    value, satisfiable = 0, not solver.inconsistent
    if satisfiable:
        literals, free, parts = parts_left(space, solver, space.whole)
        bags = [bag for layout in _layouts(space, parts, clock) for bag in layout]
        tables: dict[Bag, Table] = {}
        done = 0
        clock.stage(lambda: Progress("filling tables", done / len(bags)))
        for bag in bags:
            tables[bag] = _table(bag, [tables.pop(child) for child in bag.children], weights, clock)
            done += 1
        value = weights.branch(literals, free.members(), [sum(root.counts) for root in tables.values()])
        satisfiable = all(len(root.rows) for root in tables.values())
    if formula.weights is None:
        return Count.between(value, value)
    exact = Fraction(value, weights.denominator)
    return Count(lower=exact, upper=exact, weighted=True, satisfiable=satisfiable)


def prove_count(formula: Formula, format: str, write: Write, clock: Clock) -> int:
    from nnf2trace.engines.table_proofs import prove_tables
    from nnf2trace.proofs.mice import Mice

    if format != "mice":
        raise InputError("dynamic programming is proved in standard MICE only; leave --format out")
    space = Space(formula.variables, formula.clauses, False)
    solver = Solver(space, Mice.logging, clock.tick)
    sink = Mice(formula, space, solver, write, clock)
    models = 0
    if solver.inconsistent:
        sink.empty(None, 0)
    else:
        literals, free, parts = parts_left(space, solver, space.whole)
        layouts = _layouts(space, parts, clock)
        clock.stage(lambda: Progress("writing tables"))
        claims = [prove_tables(sink, layout, clock) for layout in layouts]
        models = IntegerWeights({}).branch((), free.members(), [claim[0] for claim in claims])
        entered = sink.enter(0, tuple(literals), len(parts))
        sink.leave(
            entered, Branch(None, 0, tuple(literals), [(part, ()) for part in parts], claims, free, models)
        )
    sink.finish((models, models, None))
    return models
