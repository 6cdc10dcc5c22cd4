"""The tables' marginals, and the dive that they steer when a search runs out of time."""

import io
import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

import nnf2trace
from instances import brute_force, random_problem
from nnf2trace import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.proving import budgets
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.native._search import Brancher
from nnf2trace.proving.search import tables
from nnf2trace.proving.search.priorities import root_priorities
from nnf2trace.proving.search.walk import at_root
from nnf2trace.proving.writers.writer import Subject
from support import plan_of


def tabled(formula):
    clock = Clock()
    space, solver = at_root(formula, clock)
    priorities = root_priorities(formula.variables, space, solver, clock)
    brancher = Brancher(space, solver, priorities.of, kernels=False)
    return priorities.decomposition and tables.Tables(
        formula, brancher, priorities.decomposition, clock
    ), solver


def sparse(seed, variables=12):
    random = Random(seed)
    clauses = [
        tuple(
            random.choice((x, -x)) for x in random.sample(range(1, variables + 1), random.choice((2, 3, 3)))
        )
        for _ in range(variables + 2)
    ]
    weights = {x: Fraction(random.randint(1, 9), 4) for x in range(-variables, variables + 1) if x}
    return Formula(variables, clauses, weights if seed % 2 else None)


def test_tables_that_fit_give_each_marginal_under_the_later_variables():
    compared = 0
    for seed in range(12):
        own, solver = tabled(formula := sparse(seed, 10))
        if not own or not brute_force(formula):
            continue
        assert own.is_exact
        for x in reversed(own.order):
            share = brute_force(formula.under((x,))) / brute_force(formula)
            if 0 < share < 1:
                assert own.marginal(x) == pytest.approx(float(share), abs=0.02)
                compared += 1
            solver.push(literal := x if share > 0.5 else -x)
            formula = formula.under((literal,))
    assert compared > 50


def rivals(groups=12, children=30, seed=1):
    """Features that exclude each other in many pairs, and whose children make them worth 2^children or less."""
    random = Random(seed)
    clauses = [(-x, -y) for x, y in combinations(range(1, groups + 1), 2) if random.random() < 0.4]
    sizes, n = [random.randint(1, children) for _ in range(groups)], groups
    for parent, size in enumerate(sizes, 1):
        clauses += [(-child, parent) for child in range(n + 1, n + size + 1)]
        n += size
    return Formula(n, clauses)


def test_tables_tell_odds_beyond_any_float():
    clique = [(-x, -y) for x, y in combinations(range(1, 9), 2)]
    owners = [parent for parent in range(1, 9) for _ in range(1500 if parent == 5 else 1200)]
    formula = Formula(8 + len(owners), [*clique, *((-child, own) for child, own in enumerate(owners, 9))])
    space, solver = at_root(formula, Clock())
    decomposition = root_priorities(formula.variables, space, solver, Clock()).decomposition
    assert [x for x in tables.heavy_literals(formula, decomposition, 600, Clock()) if 0 < x < 9] == [5]


def test_tables_that_do_not_fit_still_come_near(monkeypatch):
    monkeypatch.setattr(tables, "_WORK", 0)
    errors = []
    for seed in range(20):
        own, _ = tabled(formula := sparse(seed, 30))
        if not own.is_exact and (count := nnf2trace.count(formula).count):
            while own.refine():
                pass
            x = own.order[-1]
            errors.append(abs(own.marginal(x) - nnf2trace.count(formula.under((x,))).count / count))
    assert len(errors) > 10 and sum(errors) / len(errors) < 0.05


def dived(formula, effort_before, monkeypatch, cheap=0):
    """The checked bounds of a search that has only the time to dive."""
    monkeypatch.setattr(budgets, "DIVING_VARIABLES", 0)
    monkeypatch.setattr(tables, "suit", lambda _: True)
    monkeypatch.setattr(budgets, "diving_seconds", lambda *_: 20_000)
    monkeypatch.setattr(budgets, "cheap_effort", lambda _: cheap)
    monkeypatch.setattr("nnf2trace.proving.attempt._SLICE", 1)
    proof, clock = io.BytesIO(), Clock(Deadline.after(20_000).until(20_000, wind_up=10_000))
    attempt = Attempt(Subject(plan_of(formula)), proof.write, clock)
    attempt.ends_within(effort_before)
    attempt.dive_in_time()
    attempt.finish()
    return nnf2trace.check(formula, io.BytesIO(proof.getvalue()), plain=formula.variables < 20)


def test_a_dive_proves_bounds_wherever_it_begins(monkeypatch):
    loose = 0
    for seed in range(160):
        formula = sparse(seed) if seed % 3 else random_problem(seed, 11, negative=False)
        if seed % 5 == 0:
            formula = replace(formula, shown=frozenset(range(1, formula.variables * 2 // 3 + 1)))
        bounds = dived(formula, seed, monkeypatch, cheap=seed % 4 * 60)
        assert bounds.lower <= brute_force(formula) <= bounds.upper
        loose += bounds.count is None
    assert loose > 50


@pytest.mark.parametrize("seed", range(4))
def test_a_dive_finds_most_of_the_models_of_a_feature_model(monkeypatch, seed):
    formula = rivals(seed=seed)
    count, bounds = nnf2trace.count(formula, engine="dp").count, dived(formula, 300, monkeypatch)
    assert bounds.count is None and math.log2(count / bounds.lower) < 3
