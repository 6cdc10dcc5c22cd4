"""A saved run of a preprocessed formula."""

import re
from dataclasses import replace
from fractions import Fraction
from math import factorial
from pathlib import Path
from random import Random

import pytest

import generate
import nnf2trace
from nnf2trace import Formula, InputError, Notice, read_formula
from nnf2trace.estimating import job
from nnf2trace.proving.preprocessing import schedule
from support import resealed, text, written

PIGEONS = read_formula(text(generate.pigeons(4)))
# With a gate on top of them, which preprocessing takes off again.
GATED = Formula(33, [*PIGEONS.clauses, (-33, 1), (-33, 14), (33, -1, -14)])
COUNT = factorial(8) // factorial(4)
QUICK = {"samples": 3, "seed": 1, "easy_bound": 3}


@pytest.fixture
def run():
    nnf2trace.estimate(GATED, save="run", **QUICK)
    saved = Path("run").read_text()
    assert "\nrun 3 " in saved and "\nstep h 33 " in saved
    return saved


def test_resuming_replays_the_steps_and_keeps_them(run, monkeypatch):
    monkeypatch.setattr(schedule, "preprocess", lambda *_: pytest.fail("it preprocessed again"))
    resumed = nnf2trace.estimate(GATED, resume="run", save="again", trace="trace", preprocess=False, **QUICK)
    assert re.findall("step .*", Path("again").read_text()) == re.findall("step .*", run)
    assert 0 < nnf2trace.check(GATED, "trace", plain=True).lower == resumed.lower < COUNT < resumed.upper
    assert nnf2trace.estimate(GATED, resume="again").count == COUNT


def test_a_run_without_preprocessing_is_resumed_without():
    nnf2trace.estimate(GATED, save="run", preprocess=False, **QUICK)
    assert nnf2trace.estimate(GATED, resume="run", save="run", **QUICK).samples == 6
    assert "\nrun 3 " in Path("run").read_text() and "step" not in Path("run").read_text()


def test_helpers_get_the_reduced_formula(monkeypatch):
    def insist(clock, reduction, *rest):
        assert (33,) in reduction.formula.clauses
        return help_out(clock, reduction, *rest)

    help_out = job._help
    monkeypatch.setattr(job, "_help", insist)
    assert nnf2trace.estimate(GATED, jobs=2, **QUICK).samples == 3


def test_it_is_proved_in_any_format(run):
    assert nnf2trace.certify(GATED, "run", complete=True).count == COUNT
    with pytest.warns(Notice, match="mice cannot state the preprocessing"):
        proof = written(nnf2trace.translate, GATED, "run", complete=True)
    assert nnf2trace.check(GATED, text(proof)).count == COUNT
    with pytest.raises(InputError, match="cannot prove bounds"):
        nnf2trace.certify(GATED, "run", format="mice")


def test_what_is_said_of_it_is_true_or_refused(run):
    stated = nnf2trace.stats("run")
    assert 0 < stated.lower <= COUNT <= stated.upper
    assert "of the formula that they leave" in written(nnf2trace.dot, "run", formula=GATED)
    gate = Formula(3, [(-3, 1), (-3, 2), (3, -1, -2)])
    nnf2trace.estimate(gate, save="closed")
    assert nnf2trace.stats("closed").count == nnf2trace.certify(gate, "closed", output="trace").count == 4
    with pytest.raises(InputError, match="same count but other models"):
        nnf2trace.convert("closed", "closed.nnf", to="d4")
    with pytest.raises(InputError, match="has other weights; use --unweighted"):
        nnf2trace.stats("closed", formula=replace(gate, weights={3: Fraction(2)}))


def test_steps_that_hide_a_variable_hold_only_while_its_weights_are_equal(run):
    even = replace(GATED, weights={33: Fraction(3), -33: Fraction(3)})
    assert nnf2trace.certify(even, "run", complete=True).count == 3 * COUNT
    with pytest.raises(InputError, match=r"run:\d+: the steps are for other weights; use --unweighted"):
        nnf2trace.certify(replace(GATED, weights={33: Fraction(3)}), "run")


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("step h 33 ", "step h 32 ", r"run:\d+: the steps are damaged"),
        ("step h 33 ", "step h x ", r"run:\d+: .*'x'"),
        (r"step ra .*\n", "", "lead to another formula"),
        (r"(step ra .*\n)", r"\1step c nothing\n", r"run:\d+: this line of mice\+ is no step"),
        ("step h 33 ", "c\nstep h 33 ", "consecutive lines"),
        (r"step .*\n", "", "one of them is missing"),
        (r"reduced .*\n", "", "one of them is missing"),
        ("run 3", "run 1", "one of them is missing"),
        ("run 3", "run 4", "upgrade nnf2trace"),
    ],
)
def test_damaged_steps_are_refused(run, old, new, cause):
    Path("run").write_text(resealed(re.sub(old, new, run)))
    with pytest.raises(InputError, match=cause):
        nnf2trace.estimate(GATED, resume="run", **QUICK)
    with pytest.raises(InputError, match=cause):
        nnf2trace.certify(GATED, "run")


def test_no_mutant_of_the_steps_gives_another_answer(run):
    lines, random, refused = run.splitlines(), Random(0), 0
    places = [i for i, line in enumerate(lines) if line.startswith("step")]
    for _ in range(100):
        words = lines[place := random.choice(places)].split()
        words[random.randrange(1, len(words))] = random.choice(
            [*words[1:], "1", "-1", "33", "b", "z", "s", ""]
        )
        try:
            mutant = text(resealed("\n".join([*lines[:place], " ".join(words), *lines[place + 1 :]])))
            assert nnf2trace.estimate(GATED, resume=mutant).count == COUNT
        except InputError:
            refused += 1
    assert refused > 50
