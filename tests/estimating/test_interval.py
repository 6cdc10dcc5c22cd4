import json
import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

import generate
import nnf2trace
from instances import brute_force, random_problem
from nnf2trace import Notice, read_formula
from nnf2trace.cli.answers import competition
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.sat import propose_model
from nnf2trace.estimating import job, partial_kc
from nnf2trace.estimating.findings import Findings
from nnf2trace.estimating.partial_kc import PartialKC
from nnf2trace.estimating.statistics import Summary
from support import cli, save, text

PIGEONS, COUNT = read_formula(text(generate.pigeons(6))), math.perm(12, 6)


def lognormal_rounds(random, sigma, samples):
    """Their mean is 1."""
    summary = Summary()
    while summary.samples < samples:
        size = 1 if summary.samples < 12 else 2 + summary.samples // 6
        total = sum(random.lognormvariate(-(sigma**2) / 2, sigma) for _ in range(size))
        summary = summary.plus(size, Fraction(total / size))
    return summary


# Of the width at sigma 1, a tenth allows for a rare heavy sample that has not come up.
@pytest.mark.parametrize("sigma, samples, widest", [(0.3, 200, 1.5), (1, 300, 1.85), (2, 1000, 3)])
@pytest.mark.parametrize("confidence", [0.8, 0.99])
def test_the_interval_holds_a_known_mean_about_as_often_as_it_says(sigma, samples, widest, confidence):
    random = Random(1)
    intervals = [lognormal_rounds(random, sigma, samples).interval(confidence, 0) for _ in range(150)]
    assert sum(bool(ends) and ends[0] <= 1 <= ends[1] for ends in intervals) >= 150 * (confidence - 0.03)
    assert sorted(high / low for low, high in filter(None, intervals))[75] < widest


def test_tails_that_are_too_heavy_mostly_give_no_interval():
    random = Random(1)
    intervals = [lognormal_rounds(random, 7, 300).interval(0.99, 0) for _ in range(100)]
    assert intervals.count(None) > 75


def test_the_interval_scales_with_the_weights():
    def ends(scale):
        summary = Summary()
        for size, estimate in [(1, 0)] * 10 + [(1, 5), (1, 7)] + [(20, 1), (20, Fraction(3, 2))] * 9:
            summary = summary.plus(size, estimate * scale)
        return [float(end / scale) for end in summary.interval(0.99, 0)]

    assert ends(Fraction(1, 10**9)) == pytest.approx(ends(Fraction(10**9)))


def test_the_interval_holds_the_count_of_a_formula():
    formula = read_formula(text(generate.queens(7)))
    runs = [
        nnf2trace.estimate(formula, samples=30, seed=seed, easy_bound=0, preprocess=False)
        for seed in range(40)
    ]
    assert sum(run.count is None for run in runs) > 30
    assert sum(bool(run.interval) and run.interval[0] <= 40 <= run.interval[1] for run in runs) >= 38


def test_best_and_the_interval_lie_within_the_bounds():
    open_runs = 0
    for seed in range(150):
        formula = random_problem(seed, 11, negative=False)
        run = nnf2trace.estimate(formula, samples=1 + seed % 3, seed=seed, easy_bound=0, preprocess=False)
        low, high = run.interval or (run.lower, run.upper)
        assert run.lower <= low <= run.best <= high <= run.upper
        assert run.lower <= brute_force(formula) <= run.upper
        open_runs += run.count is None
    assert open_runs > 30


def test_bounds_that_contradict_the_samples_move_the_interval():
    findings = Findings(Fraction(150), Fraction(10**6))
    for _ in range(50):
        findings.add(20, Fraction(100))
    low, high = findings.interval(0.99)
    assert findings.best() == low == 150 and high > 225 and findings.statistic(limited=True) == 100


def test_too_few_samples_give_no_interval_and_a_notice():
    with pytest.warns(Notice, match="may be far too low: the samples cannot tell"):
        assert nnf2trace.estimate(PIGEONS, samples=1, seed=1, easy_bound=0, trace="trace").interval is None


@pytest.mark.parametrize("stage, lower", [("begin", 0), ("run", 1)])
def test_a_run_with_no_sample_still_answers_and_can_be_resumed(stage, lower, monkeypatch):
    def run_out(*_):
        raise OutOfTime("late")

    with monkeypatch.context() as patch, pytest.warns(Notice, match="no sample was finished"):
        patch.setattr(PartialKC, stage, run_out)
        result = nnf2trace.estimate(PIGEONS, timeout=600, save="run")
    assert (result.samples, result.interval, result.best, result.lower) == (0, None, lower, lower)
    assert nnf2trace.estimate(PIGEONS, resume="run").count == COUNT
    with monkeypatch.context() as patch:
        patch.setattr(PartialKC, stage, run_out)
        assert nnf2trace.estimate(PIGEONS, timeout=600, trace="trace").verified


@pytest.mark.parametrize("weight", ["", "c p weight 1 1/3 0\nc p weight -1 2/7 0\n"])
def test_the_printed_number_is_best(weight):
    with open(save(replace(PIGEONS, variables=200)), "a") as file:
        file.write(weight)
    arguments = "estimate", "formula.cnf", "--samples", 60, "--seed", 1, "--easy-bound", 9
    answer, lines = json.loads(cli(*arguments, "--json").stdout), cli(*arguments).stdout.splitlines()
    low, high = map(Decimal, answer["interval"])
    assert lines[-1].split()[-1] == answer["best"] and low < Decimal(answer["best"]) < high
    assert float(lines[-2].split()[-1]) == pytest.approx(float(Decimal(answer["best"]).log10()))
    assert any(
        line.startswith("c o approximate: between") and line.endswith("at confidence 0.99") for line in lines
    )


def test_the_progress_bar_shows_the_interval():
    findings = Findings(Fraction(1), Fraction(10**6))
    findings.add(1, Fraction(100))
    assert "(may be far too low)" in job._note(findings, 0.99)
    for _ in range(50):
        findings.add(200, Fraction(100))
    assert "(9.99e+1 to 1.00e+2)" in job._note(findings, 0.99)


def test_a_few_samples_tell_something_only_if_they_agree():
    def interval(estimates):
        summary = Summary()
        for estimate in estimates:
            summary = summary.plus(1, Fraction(estimate))
        return summary.interval(0.99, 0)

    assert interval([100, 110, 95, 90] * 4) and interval([100, 110, 95, 9] * 4) is None


def test_samples_that_agree_tell_nothing_if_a_wrong_turn_cost_others_dearly():
    summary = Summary()
    for estimate in [1] * 4 + [10**60] * 8:
        summary = summary.plus(1, Fraction(estimate))
    while summary.samples < 300:
        summary = summary.plus(summary.samples // 6, Fraction(10**60))
    assert summary.interval(0.99, 0) is None
    while summary.samples < 100_000:
        summary = summary.plus(summary.samples // 6, Fraction(10**60))
    assert summary.interval(0.99, 0)[1] < 2 * 10**60


def test_only_a_run_that_draws_all_its_samples_calls_itself_unbiased():
    save(read_formula(text(generate.pigeons(12))))

    def lines(*limits):
        return cli("estimate", "formula.cnf", "--easy-bound", 5, *limits).stdout

    assert "c o unbiased estimate" in lines("--samples", 5, "--save", "run")
    for limits in (
        ["--timeout", 1],
        ["--samples", 10**9, "--timeout", 1],
        ["--samples", 5, "--resume", "run"],
    ):
        assert "unbiased" not in lines(*limits)


def test_an_interval_says_of_which_kind_it_is():
    def kind(formula, **options):
        return nnf2trace.estimate(formula, seed=1, preprocess=False, **options).interval_is

    assert kind(PIGEONS, timeout=600) == "certain"
    assert kind(PIGEONS, samples=100, easy_bound=0) == "approximate"
    assert kind(read_formula(text(generate.pigeons(2))), samples=3, easy_bound=0) in ("guaranteed", "certain")


def test_a_run_with_no_model_prints_no_estimate(monkeypatch):
    def run_out(*_):
        raise OutOfTime("late")

    monkeypatch.setattr(PartialKC, "begin", run_out)
    with pytest.warns(Notice):
        lines = competition(nnf2trace.estimate(PIGEONS, timeout=600))
    assert "s UNKNOWN" in lines and not any("estimate" in line or "approx" in line for line in lines)


def test_a_first_model_that_is_hard_to_find_comes_from_python_sat(monkeypatch):
    asked = []
    monkeypatch.setattr(partial_kc, "_OWN_CONFLICTS", 1)
    monkeypatch.setattr(partial_kc, "propose_model", lambda *given: asked.append(1) or propose_model(*given))
    for formula, count in ((generate.queens(8), 92), (generate.pigeons(5, 4), 0)):
        assert nnf2trace.estimate(text(formula), preprocess=False).count == count
    assert len(asked) == 2


def test_seeded_samples_repeat_however_slowly_the_time_passes(put_forward):
    formula = read_formula(text(generate.grid(14)))
    options = {"samples": 25, "seed": 3, "easy_bound": 6, "timeout": 10_000, "preprocess": False}

    def stall(line):
        if line.startswith("solving took"):
            put_forward(9_900)

    first = nnf2trace.estimate(formula, **options)
    assert first.count is None and first == nnf2trace.estimate(formula, verbose=stall, **options)


@pytest.mark.parametrize(
    "lower, first", [(10**90, 10**90), (1, 10)], ids=["all is counted", "a ruinous turn"]
)
def test_samples_that_may_be_trapped_need_an_upper_bound_that_is_near(lower, first):
    def interval(upper):
        findings = Findings(Fraction(lower), Fraction(upper))
        for size, estimate in [(1, first), *[(1, 10**90)] * 11, *[(500, 10**90)] * 20]:
            findings.add(size, Fraction(estimate))
        return findings.interval(0.99)

    assert interval(10**94) and interval(10**400) is None
