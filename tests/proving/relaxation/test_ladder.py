from dataclasses import replace
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, projections, random_problem
from nnf2trace import Formula, read_formula
from nnf2trace.certifying.stream import prove_and_check
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Allowance
from nnf2trace.proving.budgets import Closing
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.schedule import preprocess
from nnf2trace.proving.relaxation import ladder
from nnf2trace.proving.relaxation.ladder import Relaxer
from support import plan_of, seeds, text, wound_up

# Its 288 variables alone give a bound that is 10^71 times too high.
PIGEONS, PIGEONS_COUNT = read_formula(text(generate.pigeons(12))), factorial(24) // factorial(12)


@pytest.fixture
def small_blocks(monkeypatch):
    """So that small formulas lose clauses."""
    monkeypatch.setattr(ladder, "_FIRST_SIZE", 2)
    monkeypatch.setattr(ladder, "_FIRST_EFFORT", 300)
    monkeypatch.setattr(ladder, "_LAST_EFFORT", 2000)


def relaxations(reduction, effort=10**7):
    relaxer = Relaxer(reduction, Clock())
    relaxer.advance(effort)
    return relaxer.found


def proved_with_no_search(formula, effort=10**7):
    with open("trace", "wb") as trace:
        return prove_and_check(plan_of(formula), trace.write, wound_up(Allowance(effort)))


def test_a_bound_is_the_count_of_the_clauses_that_are_kept(small_blocks):
    loose = hiding = 0
    for seed in range(150):
        formula = random_problem(seed, 10, negative=False)
        if not projections(formula):
            continue
        count = brute_force(formula)
        start = preprocess(formula, None, Clock(), effort=0.001) if seed % 3 == 0 else Reduction.none(formula)
        for upper, _, reduction, dropped in relaxations(start):
            kept = [clause for i, clause in enumerate(reduction.formula.clauses) if i not in dropped]
            assert upper == reduction.factor * brute_force(replace(reduction.formula, clauses=kept))
            assert start.factor * upper >= count
            loose += start.factor * upper > count
            hiding += reduction.formula is not start.formula
    assert loose > 50 and hiding > 5


@settings(max_examples=60)
@given(seeds)
def test_both_checkers_accept_the_proof(small_blocks, seed):
    formula = random_problem(seed, 11, negative=False)
    proved, checked = proved_with_no_search(formula), nnf2trace.check(formula, "trace", plain=True)
    assert checked.lower == proved.lower <= brute_force(formula) <= proved.upper == checked.upper


def test_each_pigeon_is_found_to_have_one_hole():
    assert PIGEONS_COUNT <= proved_with_no_search(PIGEONS, 3 * 10**7).upper <= 24**12
    assert "\nx\n" in Path("trace").read_text()


def test_a_circuit_is_bounded_by_its_inputs():
    """Each gate reads two earlier variables from far away, so any blocks break most of them."""
    gates = [(x, 1 + 7 * x % (x - 1), 1 + (11 * x + 3) % (x - 2)) for x in range(31, 400)]
    circuit = Formula(399, [clause for x, a, b in gates for clause in ((x, a), (x, b), (-x, -a, -b))])
    assert proved_with_no_search(circuit).upper == 2**30
    assert "\nh " in Path("trace").read_text().partition("\nx\n")[2]


@pytest.mark.parametrize("options", [{}, {"jobs": 2}, {"format": "mice+", "preprocess": False}])
def test_a_certify_that_times_out_proves_a_relaxation(options, monkeypatch):
    monkeypatch.setattr(ladder, "_LAST_EFFORT", 100_000)
    monkeypatch.setattr(Closing, "deadline", lambda *_: wound_up(Allowance(seconds=600)).deadline)
    result = nnf2trace.certify(PIGEONS, output="proof", **options | {"format": "mice+"})
    assert result == nnf2trace.check(PIGEONS, "proof")
    assert result.lower <= PIGEONS_COUNT <= result.upper < 1000 * PIGEONS_COUNT


@pytest.mark.parametrize("trace", [None, "trace"])
def test_an_estimate_has_the_bound_too(trace):
    result = nnf2trace.estimate(PIGEONS, samples=30, seed=1, trace=trace, preprocess=False)
    assert PIGEONS_COUNT <= result.upper < 10**4 * PIGEONS_COUNT
    assert not trace or nnf2trace.check(PIGEONS, trace).upper == result.upper
