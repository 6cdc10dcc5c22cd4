"""What the queries should answer, by brute force."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import nnf2trace
from instances import projections, random_problem
from nnf2trace import Formula, InputError
from nnf2trace.proving.strategies import Preprocessed
from support import random_dag


def force_preprocessing(monkeypatch):
    monkeypatch.setattr(Preprocessed, "wait", lambda *_: 0)
    monkeypatch.setattr(Preprocessed, "beats", lambda *_: True)


def gated_problem(seed, negative=False):
    """Plain, weighted or projected, with gates on top for the preprocessor to take off."""
    formula, random = random_problem(seed, 5, negative), Random(f"gates {seed}")
    n, clauses = formula.variables, list(formula.clauses)[: formula.variables]
    gates = range(n + 1, n + random.randint(2, 4))
    for x in gates:
        a, b = (random.choice((y, -y)) for y in random.choices(range(1, x), k=2))
        conjunction, parity = (
            [(-x, a), (-x, b), (x, -a, -b)],
            [(-x, a, b), (-x, -a, -b), (x, -a, b), (x, a, -b)],
        )
        clauses += random.choice([conjunction, conjunction, parity, [(x, a), (-x, -a)], [(x, a, b)]])
    shown = formula.shown and formula.shown | {x for x in gates if random.random() < 0.7}
    weights = formula.weights and formula.weights | {sign * gates[0]: Fraction(2, 3) for sign in (1, -1)}
    return replace(formula, variables=gates[-1], clauses=clauses, shown=shown, weights=weights)


def weighed(formula, assumed=()):
    weights = formula.weights or {}
    return {
        model: math.prod([weights.get(x, 1) for x in model]) for model in projections(formula.under(assumed))
    }


def kernelized_problem(seed):
    """An unweighted formula with equivalences at several depths, and its CCDD."""
    random, clauses = Random(seed), []
    for _ in range(random.randint(2, 6)):
        c, a, b = (random.choice((x, -x)) for x in random.sample(range(1, 8), 3))
        clauses += random.choice([[(c, -a, b), (c, a, -b)]] * 3 + [[(-a, b), (a, -b)], [(a, b, c)]])
    return Formula(7, clauses), random_dag(Formula(7, clauses), "ccdd", seed)


def assert_marginals(result, formula, models):
    shown = formula.shown_variables()
    assert result.marginals == {x: sum(w for model, w in models.items() if x in model) for x in shown}
    assert result.core == tuple(x for x in shown if models and all(x in model for model in models))
    assert result.dead == tuple(x for x in shown if not any(x in model for model in models))
    assert (result.count, result.satisfiable, result.verified) == (sum(models.values()), bool(models), True)
    assert (result.projected, result.weighted) == (formula.is_projected, formula.weights is not None)


def assert_heaviest(result, models):
    assert result.verified and result.weight == max(models.values(), default=None)
    assert models[result.assignment] == result.weight if models else result.assignment is None


def assert_samples(draw, models):
    if models and not any(models.values()):
        with pytest.raises(InputError, match="all models weigh 0"):
            draw(samples=1)
        return
    result = draw(samples=40, seed=1)
    assert result.verified and len(result.samples) == 40 * bool(models)
    assert all(models[model] > 0 for model in result.samples)


def assert_all(formula, dag, assumed):
    models = weighed(formula, assumed)
    assert_marginals(nnf2trace.marginals(formula, dag, assume=assumed), formula, models)
    assert_heaviest(nnf2trace.mpe(formula, dag, assume=assumed), models)
    assert_samples(lambda **keywords: nnf2trace.sample(formula, dag, assume=assumed, **keywords), models)


def is_plausible(observed, expected):
    """Pearson's chi-square test at a level of about 1e-4, by Wilson and Hilferty's approximation."""
    statistic = sum((observed[key] - mean) ** 2 / mean for key, mean in expected.items())
    freedom = len(expected) - 1
    variance = 2 / (9 * freedom)
    return set(observed) <= set(expected) and statistic < freedom * (1 - variance + 3.72 * variance**0.5) ** 3


def assert_distributed(drawn, models):
    total = sum(models.values())
    expected = {model: float(len(drawn) * weight / total) for model, weight in models.items()}
    assert is_plausible(Counter(drawn), expected)
    # The test has power: it notices one model that is to come up four times as often.
    likeliest = max(expected, key=expected.get)
    assert not is_plausible(Counter(drawn), expected | {likeliest: 4 * expected[likeliest]})
