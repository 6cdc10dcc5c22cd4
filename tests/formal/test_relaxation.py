"""The relaxation of a mice+ trace in all three checkers, on traces that the product did not write."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import pytest

import nnf2trace
from brute_proofs import brute_proof
from forgeries import DEFINED, EQUAL, NO_CLAUSES, OR, UNIT, WALKED
from instances import brute_force, brute_force_parts, complex_weights, projections, random_problem
from nnf2trace import Formula, InputError
from nnf2trace.checking.fast.mice_plus import Checker
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import manifest
from nnf2trace.formats.grammar import grammar
from support import d4_models, text, written

# The first walk finds the one model of x1 and x2, and only the second shows that there is no other.
UNITS = Formula(2, [(1,), (1, 2), (-1, 2)])
MEETING = "p mice+ 2 2 3|b 1 0|u 1 0 1 2 0|x|w 2 0|hu 1 1|b 0 1 3 0|s 1 1"


@pytest.fixture(params=["fast", "plain", "formal"])
def how(request):
    """The keywords of `check` for each checker."""
    if request.param == "formal":
        request.getfixturevalue("program")
    return {"plain": request.param == "plain", "formal": request.param == "formal"}


@cache
def cases(exact):
    formulas = [random_problem(seed, 7, negative=exact) for seed in range(60 if exact else 200)]
    return [
        (formula, brute_proof(formula, seed, exact, relaxed=True)) for seed, formula in enumerate(formulas)
    ]


def first_walk(formula, proof):
    """The trace without its relaxation."""
    alone = proof[: proof.index("\nx\n")]
    with pytest.raises(nnf2trace.WrongProof) as raised:
        nnf2trace.check(formula, text(f"{alone}|s 1 0"))
    return f"{alone}|s {re.search('should be ([0-9 ]+) ', raised.value.message)[1]}"


def test_the_generated_relaxations_have_every_kind_of_line_after_a_weakening():
    later = [re.split(r"\nw [1-9].*\n", proof, maxsplit=1)[1:] for _, proof in cases(False)]
    kinds = {line.split()[0] for rest in later for lines in rest for line in lines.splitlines()}
    assert kinds == {words[0].strip('"') for _, words in grammar("mice_plus").rules} - {"COMMENT", "p", "x"}
    sizes = {None if f.shown is None else min(len(f.shown), 1) for f, _ in cases(False) if f.weights}
    assert sizes == {None, 0, 1}


def test_the_bounds_are_true_and_the_lower_is_the_first_walks(how):
    tighter = looser = 0
    for formula, proof in cases(False):
        result = nnf2trace.check(formula, text(proof), **how)
        assert result.lower <= brute_force(formula) <= result.upper, proof
        assert replace(result, formal=False) == nnf2trace.check(formula, text(proof)), proof
        assert result.satisfiable in (None, bool(projections(formula))), proof
        alone = nnf2trace.check(formula, text(first_walk(formula, proof)))
        assert (result.lower, result.satisfiable is True) == (alone.lower, alone.satisfiable is True), proof
        tighter += result.upper < alone.upper
        looser += result.upper > alone.upper
    assert min(tighter, looser) > 15


def test_bounds_that_meet_give_the_count_under_weights_of_any_sign(how):
    for formula, proof in cases(True):
        assert nnf2trace.check(formula, text(proof), **how).count == brute_force(formula), proof


def test_bounds_that_meet_only_by_the_relaxation_give_a_complex_count(how):
    for seed in range(10):
        formula = replace(UNITS, weights=complex_weights(seed, 2))
        count = nnf2trace.check(formula, text(MEETING), **how).count
        assert (count.real, count.imag) == brute_force_parts(formula)


def test_each_bound_has_the_factor_and_the_weights_of_its_time(how):
    formula = Formula(3, [(1,), (-2, 3), (2, -3), (2, 3)], {1: 2, -1: 3, 2: 5, -2: 7, 3: 11, -3: 13})
    proof = "p mice+ 2 3 4|hu 1 1|b 1 1 0|u 2 0 2 3 0|x|w 4 0|he 2 3 2 3|w 1 2 3 0|b 0 0|s 1 2"
    result = nnf2trace.check(formula, text(proof), **how)
    assert (result.lower, result.upper) == (2 * 5 * 11, 2 * (5 * 11 + 7 * 13))


def test_a_factor_of_the_relaxation_leaves_the_lower_bound_alone(how):
    formula = replace(UNIT, weights={1: Fraction(7, 2), -1: Fraction(1, 3)})
    result = nnf2trace.check(formula, text("p mice+ 2 1 1|b 0 1 0|x|hu 1 1|w 1 0|b 0 0|s 1 1"), **how)
    assert result.count == Fraction(7, 2)


def test_only_the_first_walk_shows_a_model_and_either_shows_that_there_is_none(how):
    formula, head = Formula(1, [(1,), (-1,)]), "p mice+ 2 1 2|b 1 0|u 1 0 0|x|"
    assert nnf2trace.check(formula, text(f"{head}w 2 0|b 0 1 0|s 0 1"), **how).satisfiable is None
    assert nnf2trace.check(formula, text(f"{head}l 3 0 1 2 0|z 3|s 0 0"), **how).satisfiable is False


def test_an_interval_is_refused_under_negative_weights(how):
    with pytest.raises(InputError, match="use --unweighted"):
        nnf2trace.check(replace(OR, weights={1: -1, -1: 2}), text(f"{WALKED}x|{NO_CLAUSES}s 3 4"), **how)


def test_a_name_that_was_retracted_or_reused_begins_afresh(how):
    first = "b 2 0|u 1 0 0|u 2 0 0|"
    second = "b 1 0|d 1 2 0|b 1 0|u 2 0 0|b 1 0|r 2|"
    assert nnf2trace.check(Formula(2, []), text(f"p mice+ 2 2 0|{first}x|{second}s 0 4"), **how).upper == 4
    assert nnf2trace.check(Formula(2, []), text(f"p mice+ 2 2 0|{second}x|{second}s 0 4"), **how).upper == 4


@pytest.mark.parametrize("jobs", [1, 2])
def test_shards_may_have_relaxations(how, jobs):
    formula = replace(random_problem(5, 7), shown=None, weights={1: Fraction(1, 3), -1: 2, 3: 5, -3: 1})
    shards = [manifest.Shard(f"{i}.proof", cube) for i, cube in enumerate(product((-1, 1), (-2, 2)))]
    Path("shards").mkdir()
    Path("shards/manifest").write_text("\n".join([*manifest.lines(formula, shards), ""]))
    own = []
    for seed, shard in enumerate(shards):
        under = formula.under(shard.cube)
        Path("shards", shard.file).write_text(proof := brute_proof(under, seed, relaxed=seed > 0))
        own.append(nnf2trace.check(under, text(proof)))
    result = nnf2trace.check(formula, "shards", jobs=jobs, **how)
    assert (result.lower, result.upper) == (sum(one.lower for one in own), sum(one.upper for one in own))
    assert result.lower <= brute_force(formula) < result.upper


def test_the_dag_is_that_of_the_first_walk_whatever_the_relaxation_hides():
    assert d4_models(written(nnf2trace.extract, UNITS, text(MEETING)), 2) == {(1, 2)}
    first = "p mice+ 2 2 2|b 1 0|d 1 0|b 0 2 0|b 0 1 0|"
    relaxed = f"{first}x|{DEFINED.partition('|')[2]}h 2 5|w 1 2 0|b 0 0|s 2 2"
    assert d4_models(written(nnf2trace.extract, EQUAL, text(relaxed)), 2) == {(-1, -2), (1, 2)}
    with pytest.raises(InputError, match="hides or shows variables"):
        nnf2trace.extract(UNIT, text("p mice+ 2 1 1|hu 1 1|b 0 1 0|x|b 0 1 0|s 1 1"))


def verdict(formula, proof):
    """Of the fast checker, fed a line at a time."""
    checker = Checker(formula, "proof", Clock(), keep_dag=True)
    for number, line in enumerate(proof.replace("|", "\n").splitlines(), 1):
        checker.feed(f"{line}\n".encode(), number)
    return checker.verdict()


def test_the_verdict_holds_the_gates_of_the_first_walk_and_no_upper_dag():
    relaxed, alone = verdict(OR, f"{WALKED}x|{NO_CLAUSES}s 3 4"), verdict(OR, f"{WALKED}s 3 3")
    assert [one.numbers for one in relaxed.programs] == [one.numbers for one in alone.programs]
    assert relaxed.upper_dag is None and alone.upper_dag


def test_the_fast_checker_may_pause_after_any_line():
    for formula, proof in cases(False):
        streamed, whole = verdict(formula, proof), nnf2trace.check(formula, text(proof))
        assert (streamed.weighted or streamed[:2]) == (whole.lower, whole.upper)
