"""What lets the search go far: preprocessing, local splits, closed forms and forgetting."""

import io
import re
from fractions import Fraction
from math import factorial
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, random_weights
from nnf2trace import Formula, Notice, OutOfMemory, OutOfTime, read_formula
from nnf2trace.proving import prover
from nnf2trace.proving.strategies import Look, Preprocessed
from support import cli, seeds, text, weighted_formulas, written

HARD = read_formula(text(generate.pigeons(12)))


def banded(seed, variables=160):
    """Too large for brute force, and narrow enough for dynamic programming."""
    random = Random(seed)
    clauses = [
        tuple(
            random.choice((1, -1)) * (x + step)
            for step in random.sample(range(6), random.choice((2, 3, 3, 3)))
        )
        for x in random.choices(range(1, variables - 4), k=int(1.3 * variables))
    ]
    return Formula(variables, clauses, random_weights(seed, variables) if seed % 4 == 0 else None)


@settings(max_examples=40)
@given(seeds)
def test_large_sparse_formulas_get_the_count_of_dynamic_programming(seed):
    formula = banded(seed)
    expected = nnf2trace.count(formula, engine="dp").count
    assert nnf2trace.count(formula, preprocess=False).count == expected
    assert nnf2trace.certify(formula, preprocess=False).count == expected
    dag = nnf2trace.compile(formula, to=("d4", "c2d")[seed % 2])
    smooth = nnf2trace.convert(dag, to="c2d", smooth=seed % 3 == 0)
    assert nnf2trace.certify(formula, smooth, format=("mice", "mice+")[seed % 5 > 1]).count == expected


@pytest.fixture
def impatient(monkeypatch):
    """No search ends in its trial, so that each later one is reached."""
    for name in ("longest_wait", "trial"):
        monkeypatch.setattr(Preprocessed, name, 0)
    for name, value in {"wait": 0, "work": 10_000, "suits": True, "beats": True}.items():
        monkeypatch.setattr(Look, name, lambda *_, value=value: value)


@settings(max_examples=80)
@given(weighted_formulas(10), seeds)
def test_whichever_search_is_chosen_gives_the_count(impatient, weighted, seed):
    formula = read_formula(weighted, unweighted=seed % 2 == 0)
    counted = nnf2trace.count(formula, trace="proof", format="mice+")
    results = [
        counted,
        nnf2trace.count(formula),
        nnf2trace.certify(formula),
        nnf2trace.check(formula, "proof", plain=True),
    ]
    assert [result.count for result in results] == [brute_force(formula)] * 4


def test_a_search_starts_anew_with_a_narrower_decomposition(impatient):
    said, formula = [], banded(1)
    assert (
        nnf2trace.certify(formula, verbose=said.append).count == nnf2trace.count(formula, engine="dp").count
    )
    assert "the search that won is of a narrower decomposition" in said


def test_two_runs_write_the_same_proof():
    formula, said = read_formula(text(generate.grid(13))), []
    first, second = (
        written(nnf2trace.certify, formula, format="mice+", verbose=said.append) for _ in range(2)
    )
    assert first == second and any("the narrowest tree decomposition" in line for line in said)


def test_steps_are_in_mice_plus_unless_they_are_turned_off(impatient):
    formula = read_formula(text(generate.xor_pairs(4)))
    assert "\nh " in written(nnf2trace.certify, formula, format="mice+")
    assert "\nh " not in written(nnf2trace.certify, formula, format="mice+", preprocess=False)
    assert written(nnf2trace.certify, formula).startswith("p st ")


def test_a_format_without_steps_names_the_one_with_them(monkeypatch):
    with pytest.raises(OutOfTime, match=re.escape("--format mice+")):
        nnf2trace.count(HARD, trace="proof", timeout=0.3)
    with pytest.warns(Notice, match=re.escape("--format mice+")):
        assert nnf2trace.certify(HARD, output="proof", timeout=0.5).count is None
    monkeypatch.setattr(prover, "_LONG_EFFORT", 0)
    with pytest.warns(Notice, match="scpog cannot state preprocessing"):
        assert nnf2trace.count([[1, 2]], trace="proof", format="scpog").count == 3


def test_what_cannot_forget_stops_at_the_memory_and_says_what_can():
    Path("hard.cnf").write_text(generate.pigeons(12))
    done = cli("certify", "hard.cnf", "-o", "proof", "--memory", "2M")
    assert (done.returncode, done.stderr) == (
        3,
        "nnf2trace: mice cannot keep to --memory; --format mice+ can\n",
    )
    assert not Path("proof").exists()
    with pytest.raises(OutOfMemory, match="use --engine search"):
        nnf2trace.count(text(generate.grid(14)), engine="dp", memory="1M")


def test_the_parts_of_a_large_dag_are_forgotten_after_their_last_parent():
    formula = read_formula(text(generate.pigeons(6, 14)))
    nnf2trace.certify(formula, nnf2trace.compile(formula), "proof", format="mice+")
    assert "\nfp " in Path("proof").read_text()
    assert nnf2trace.check(formula, "proof").count == factorial(14) // factorial(8)


def test_long_clauses_long_chains_and_many_parts():
    n = 20_000
    long = [range(1, n + 1)]
    assert nnf2trace.count([*long, (-1, -2), (-5, 77)]).count == 9 * 2 ** (n - 4) - 1
    weighted = Formula(n, long, {1: Fraction(1, 3), -1: Fraction(2, 3)})
    assert nnf2trace.count(weighted).count == 2 ** (n - 1) - Fraction(2, 3)
    assert nnf2trace.certify(text(generate.chain(n))).count == n + 1
    assert nnf2trace.certify(text(generate.triangles(n))).count == 4**n


@pytest.mark.parametrize("plain", [False, True])
def test_long_clauses_that_differ_in_one_sign_are_told_apart(plain):
    """Under x1 and under -x1, the same variables are left, in another clause."""
    n = 2200 if not plain else 200
    rest = [x if x % 3 else -x for x in range(3, n + 1)]
    formula = nnf2trace.Formula(n, [(1, 2, *rest), (-1, 2, *rest[:-1], -rest[-1])])
    proof = io.BytesIO()
    assert nnf2trace.certify(formula, output=proof, format="mice+", preprocess=False).count == 2**n - 2
    assert nnf2trace.check(formula, io.BytesIO(proof.getvalue()), plain=plain).count == 2**n - 2
