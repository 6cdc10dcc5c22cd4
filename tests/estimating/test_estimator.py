from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, random_weights
from nnf2trace import Formula, InputError, read_formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.estimating import forms, micro_kc, partial_kc
from nnf2trace.estimating.partial_kc import PartialKC, Settings
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.search import tables
from nnf2trace.proving.writers.mice_plus import MicePlus
from support import CASES, formulas, seeds, text

PAPER = read_formula(CASES / "dags/paper.cnf")
PIGEONS, PIGEONS_COUNT = read_formula(text(generate.pigeons(6))), factorial(12) // factorial(6)
# Both sides of the first decision meet in the same parts.
SHARING = Formula(
    7, [(1, 2, 3), (-1, 2, 4), (1, 5, 6), (-1, 5, 7), (2, 3, 4), (5, 6, 7), (1, 4, 7), (-3, -4)]
)
# Under -1, twelve variables are equivalent to others, which is enough for a kernel.
TIED = [clause for x in range(6, 18) for clause in ((1, -x, 2 + x % 4), (1, x, -2 - x % 4), (-1, x))]
KERNELS = Formula(17, [*TIED, *combinations(range(2, 6), 3)])


def expectation(draw):
    """Over every outcome of the coin, by running `draw` again along each sequence of throws."""
    total, runs, pending = Fraction(0), 0, [()]
    while pending:
        planned, thrown, chance = pending.pop(), [], Fraction(1)

        def coin(favourable, possible, planned=planned, thrown=thrown):
            nonlocal chance
            if len(thrown) >= len(planned):
                pending.append((*thrown, True))
            thrown.append(len(thrown) < len(planned) and planned[len(thrown)])
            chance *= Fraction(favourable if thrown[-1] else possible - favourable, possible)
            return thrown[-1]

        value = draw(coin)
        total, runs = total + chance * value, runs + 1
    return total, runs


@pytest.mark.parametrize("batches", [False, True], ids=["single samples", "doubling rounds"])
@pytest.mark.parametrize(
    "formula, samples",
    [
        (PAPER, 4),
        (SHARING, 3),
        (KERNELS, 4),
        (replace(PAPER, weights=random_weights(5, 7, negative=False)), 3),
        (replace(PAPER, shown=frozenset({1, 2, 3, 4, 6})), 3),
        (
            replace(
                SHARING, shown=frozenset({1, 2, 3, 5, 7}), weights={1: Fraction(1, 3), -2: 2, 3: 0, 4: 5}
            ),
            3,
        ),
        (replace(KERNELS, shown=frozenset(range(1, 12))), 3),
    ],
    ids=[
        "paper",
        "sharing",
        "kernels",
        "weighted",
        "projected",
        "projected and weighted",
        "projected kernels",
    ],
)
def test_the_expectation_over_all_outcomes_of_the_coin_is_the_count(formula, samples, batches):
    kernels = []

    def draw(coin):
        sampler = PartialKC(
            Reduction.none(formula), Settings(easy_bound=1, relaxes=formula.variables < 10), coin, Clock()
        )
        sampler.begin()
        while batches and sampler.micro.form.proposal.on_trial:
            sampler.micro.form.proposal.end_trial(0)
        sampler.run(samples)
        kernels.extend(node for node in sampler.micro.form.nodes.values() if node.equivalences)
        return sampler.findings.statistic(limited=True)

    mean, runs = expectation(draw)
    assert mean == brute_force(formula) and runs > 4
    assert kernels or formula.clauses is not KERNELS.clauses


@pytest.mark.parametrize("work", [0, 10**6], ids=["two forms", "exact tables"])
@pytest.mark.parametrize("weights", [None, {1: Fraction(1, 5000), -3: 7}], ids=["plain", "a rare side"])
def test_the_expectation_is_the_count_with_tables_too(monkeypatch, work, weights):
    monkeypatch.setattr(micro_kc, "suit", lambda _: True)
    monkeypatch.setattr(tables, "_WORK", work)
    monkeypatch.setattr(forms, "_HEAD_START", 1)
    formula = Formula(
        8, [(1, 2, 3, 4, 8), (-1, 2, 5), (-1, -2, 5), (-1, -5, 6), (-1, -5, -6), (-3, 7), (6, -7, 8)]
    )
    formula, grown = replace(formula, weights=weights), set()

    def draw(coin):
        sampler = PartialKC(Reduction.none(formula), Settings(easy_bound=2, relaxes=False), coin, Clock())
        sampler.begin()
        sampler.run(2)
        grown.update(bool(form.tables) for form in sampler.forms if form.samples)
        return sampler.findings.statistic(limited=True)

    mean, runs = expectation(draw)
    assert mean == brute_force(formula) and runs > 4
    assert grown == ({True} if work else {True, False})


@pytest.mark.parametrize("options", [{}, {"easy_bound": 2, "preprocess": False}])
def test_the_papers_formula_ends_at_its_count(options):
    result = nnf2trace.estimate(PAPER, timeout=60, **options)
    assert (result.count, result.estimate, result.probable_lower) == (55, 55, 55)


@settings(max_examples=80)
@given(formulas(50), seeds)
def test_bounds_hold_and_survive_saving_proving_and_resuming(formula, seed):
    if seed % 3 == 0:
        formula = replace(formula, weights=random_weights(seed, formula.variables, negative=False))
    count, options = nnf2trace.count(formula, engine="dp").count, {"seed": seed, "easy_bound": seed % 6}
    options["preprocess"] = seed % 5 > 1
    first = nnf2trace.estimate(formula, samples=2, save="run", trace="trace", **options)
    checked = nnf2trace.check(formula, "trace", plain=seed % 2 == 0)
    assert first.verified and (checked.lower, checked.upper) == (first.lower, first.upper)
    assert first.lower <= count <= first.upper
    if formula.weights is None:
        stated, proved = nnf2trace.stats("run"), nnf2trace.certify(formula, "run")
        assert stated.lower <= proved.lower <= count <= proved.upper <= stated.upper
        assert nnf2trace.estimate(formula, samples=2, resume="run", **options).lower >= stated.lower
    assert nnf2trace.estimate(formula, resume="run", timeout=60, **options).count == count


@pytest.mark.parametrize("shown", [None, frozenset(range(1, 12))])
def test_a_run_with_kernels_serves_other_weights_and_assumptions(shown):
    formula = replace(KERNELS, shown=shown)
    nnf2trace.estimate(formula, samples=3, seed=2, easy_bound=0, preprocess=False, save="run")
    assert " K " in Path("run").read_text()
    weighted = replace(formula, weights={6: Fraction(1, 3), -7: Fraction(2)})
    assert nnf2trace.marginals(weighted, "run").count == brute_force(weighted)
    bounds = nnf2trace.certify(formula, "run", "proof", assume=[6, -7], timeout=600)
    assert bounds.lower <= brute_force(formula.under((6, -7))) <= bounds.upper
    assert nnf2trace.check(formula, "proof", assume=[6, -7]) == bounds


def test_resuming_adds_samples_and_refuses_other_files():
    nnf2trace.estimate(PIGEONS, samples=5, easy_bound=5, save="run")
    assert nnf2trace.estimate(PIGEONS, samples=4, easy_bound=5, resume="run", save="run").samples == 9
    with pytest.raises(InputError, match="another formula"):
        nnf2trace.estimate(PAPER, resume="run")
    with pytest.raises(InputError, match="not written by"):
        nnf2trace.estimate(PAPER, resume=CASES / "dags/paper.pccdd")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_seed_with_a_number_of_samples_repeats(jobs):
    first, again, other = (
        nnf2trace.estimate(PIGEONS, samples=41, seed=s, easy_bound=9, jobs=jobs) for s in (1, 1, 2)
    )
    assert first == again and first.estimate != other.estimate and first.samples == 41


def test_the_probable_bound_fails_no_more_often_than_it_says():
    formula = read_formula(text(generate.pigeons(4)))
    runs = [
        nnf2trace.estimate(formula, samples=6, seed=s, easy_bound=0, preprocess=False, confidence=0.8)
        for s in range(200)
    ]
    assert sum(run.probable_lower > 1680 for run in runs) <= 40
    assert sum(run.probable_lower > 168 for run in runs) >= 100
    assert {run.standard_error for run in runs} == {None}


def test_a_small_memory_restarts_the_dag_and_keeps_the_answer(monkeypatch):
    restarts, restart = [], PartialKC._restart
    monkeypatch.setattr(PartialKC, "_restart", lambda *given: restarts.append(1) or restart(*given))
    monkeypatch.setattr(partial_kc, "_ROUND_SAMPLES", 16)
    result = nnf2trace.estimate(PIGEONS, samples=300, seed=1, easy_bound=0, memory="1M")
    assert len(restarts) > 3 and result.lower <= PIGEONS_COUNT <= result.upper
    assert abs(result.estimate - PIGEONS_COUNT) < 5 * result.standard_error


def test_counts_beyond_a_floats_range_and_a_plot():
    formula = replace(PIGEONS, variables=20_000)
    result = nnf2trace.estimate(formula, samples=40, seed=1, easy_bound=9, plot="plot.png")
    assert 1 / 3 < result.estimate / (PIGEONS_COUNT << 20_000 - 72) < 3
    assert result.log10 == pytest.approx(6004.7, abs=1) and "estimate=" in repr(result)
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


def test_negative_weights_are_refused_with_the_reason():
    with pytest.raises(InputError, match="literal 1 has a negative weight, and sampling"):
        nnf2trace.estimate(text("p cnf 1 0|c p weight 1 -2 0|c p weight -1 3 0"))


def test_an_interruption_while_proving_still_gives_an_answer_and_a_proof(monkeypatch):
    def interrupt_once(*_):
        monkeypatch.undo()
        raise KeyboardInterrupt

    trace = Path("trace").resolve()
    monkeypatch.setattr(MicePlus, "finish", interrupt_once)
    with pytest.warns(nnf2trace.Notice, match="no time to prove all"):
        result = nnf2trace.estimate(PIGEONS, samples=5, easy_bound=9, trace=trace)
    assert 0 < nnf2trace.check(PIGEONS, trace).lower == result.lower <= PIGEONS_COUNT <= result.upper
