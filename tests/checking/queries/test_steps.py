"""The queries behind the whole preprocessor, against brute force."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import nnf2trace
from instances import complex_weights, random_assumptions
from nnf2trace import Error, Formula
from nnf2trace.checking.queries.steps import Steps
from query_support import (
    assert_all,
    assert_distributed,
    assert_heaviest,
    assert_marginals,
    force_preprocessing,
    gated_problem,
    weighed,
)
from support import text, written


@pytest.fixture(autouse=True)
def rules(monkeypatch):
    """How often each kind of step was accepted. Preprocessing is forced on."""
    force_preprocessing(monkeypatch)
    seen, init = Counter(), Steps.__init__

    def counting(self, formula, verdict, clock):
        seen.update(rule for rule, *_ in verdict.changes)
        init(self, formula, verdict, clock)

    monkeypatch.setattr(Steps, "__init__", counting)
    return seen


def test_each_query_equals_brute_force(rules):
    kinds = Counter()
    for seed in range(150):
        formula = gated_problem(seed)
        kinds[formula.weights is None, formula.is_projected] += 1
        assert_all(formula, None, random_assumptions(seed, formula, hidden=True) if seed % 3 == 0 else ())
    assert len(kinds) == 4 and min(kinds.values()) >= 15
    assert len(rules) == 5 and min(rules.values()) >= 20


def test_marginals_take_negative_and_complex_weights():
    for seed in range(60):
        formula = gated_problem(seed, negative=True)
        if seed % 2:
            formula = replace(formula, weights=complex_weights(seed, formula.variables))
        assert_marginals(nnf2trace.marginals(formula), formula, weighed(formula))


def test_samples_have_their_distribution(rules):
    kinds = Counter()
    for seed in range(110):
        formula, random = gated_problem(seed), Random(seed)
        weights = formula.weights and {x: Fraction(random.randint(2, 4), 5) for x in (-2, -1, 1, 2)}
        formula = replace(formula, weights=weights) if formula.variables > 1 else formula
        assumed, erased = random_assumptions(seed, formula, hidden=True)[: seed % 2], rules["rat_erasure"]
        if 3 < len(models := weighed(formula, assumed)) < 50:
            drawn = nnf2trace.sample(formula, samples=3000, seed=seed, assume=assumed).samples
            assert_distributed(drawn, models)
            kinds[formula.weights is None, formula.is_projected] += rules["rat_erasure"] > erased
    assert len(kinds) == 4 and min(kinds.values()) >= 2


def test_a_seed_repeats_the_samples():
    for seed in range(10):
        formula = replace(gated_problem(seed), weights=None)
        first, second = (written(nnf2trace.sample, formula, samples=30, seed=5) for _ in range(2))
        assert first == second


# x3 is hidden, and equals x1. It takes the place of x1, which is then eliminated, and pinned the other way.
SWAPPED = Formula(3, [(-1, 3), (1, -3), (3, 2)], {2: Fraction(1, 4)}, shown=frozenset({1, 2}))
SWAP = (
    "p mice+ 2 3 3|q 4 1|t 5 1|l 6 -3 6 -7 0 2 4 5 0|v 3 6|q 7 3|t 8 2|l 9 -1 4 -9 0 1 7 8 0|h 1 9|"
    "re 1 -1 0|re 2 1 0|ra 10 -1 0 0|b 1 10 0|d 3 0|b 0 3 0|b 0 0|s 3 3"
)


def test_a_variable_that_a_step_showed_stands_for_one_that_is_gone():
    models = weighed(SWAPPED)
    assert_heaviest(nnf2trace.mpe(SWAPPED, text(SWAP)), models)
    assert_distributed(nnf2trace.sample(SWAPPED, text(SWAP), samples=3000, seed=1).samples, models)


def test_bad_advice_gives_no_sample(monkeypatch):
    monkeypatch.setattr("nnf2trace.api.sample.extend", lambda clauses, shown, size, _: {1: 2**size - 1, 3: 0})
    with pytest.raises(Error, match="no model of the preprocessed formula"):
        nnf2trace.sample(SWAPPED, text(SWAP), samples=50, seed=1)
    with pytest.raises(Error, match="no model of the formula"):
        nnf2trace.sample(SWAPPED, samples=50, seed=1, preprocess=False)


@pytest.mark.parametrize("query", [nnf2trace.sample, nnf2trace.mpe])
def test_the_original_clauses_are_evaluated(query, monkeypatch):
    monkeypatch.setattr("nnf2trace.checking.queries.steps.reversed", lambda _: (), raising=False)
    gate = [
        (-3, 1),
        (-3, 2),
        (3, -1, -2),
        (-4, 3, 1),
        (4, -3),
        (4, -1),
        (-5, -4),
        (5, 4),
        (-6, 1),
        (-6, 2, 3),
    ]
    with pytest.raises(Error, match="no model of the formula"):
        query(Formula(6, gate, {-1: 0, -2: 0}))
