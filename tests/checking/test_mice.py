from random import Random

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, models, random_formula
from mutate import FORMATS, KINDS, outcomes, valid_proof
from nnf2trace import InputError, Notice, WrongProof
from support import d4_models, fast_and_plain, seeds, text, weighted_formulas, written


@pytest.mark.parametrize("format", KINDS)
def test_mutants_are_accepted_only_with_a_true_answer_and_by_both_checkers(format):
    assert set(outcomes(format, 600)) == {"rejected", "accepted with a true answer"}


@fast_and_plain
@settings(max_examples=40)
@given(seeds)
def test_lines_may_come_in_any_order(plain, seed):
    formula = random_formula(seed, 7)
    lines = valid_proof(formula, "mice", seed).splitlines()
    steps = iter([line for line in lines if line.startswith("xs")])  # a refutation is a sequence
    Random(seed).shuffle(lines)
    proof = "|".join(next(steps) if line.startswith("xs") else line for line in lines)
    assert nnf2trace.check(formula, text(proof), plain=plain, strict=True).count == brute_force(formula)


@fast_and_plain
def test_a_claim_of_zero_that_needs_search_is_proved_anew(plain):
    formula = nnf2trace.read_formula(text(generate.pigeons(5, 4)))
    head = written(nnf2trace.translate, formula, text("f 1 0")).splitlines()
    proof = "|".join([line for line in head if line[0] in "pfd"] + ["d 2 0 0", "e 1 2 0 0"])
    with pytest.warns(Notice, match="re-proved 1 claim"):
        assert nnf2trace.check(formula, text(proof), plain=plain).count == 0
    with pytest.raises(WrongProof, match="E-2"):
        nnf2trace.check(formula, text(proof), plain=plain, strict=True)


@fast_and_plain
@pytest.mark.parametrize(
    "proof, cause",
    [
        ("", "the proof is empty"),
        ("o 1 0", "this is a DAG"),
        ("p st 1 0 0|d 1 1 0", ":2: expected"),
        ("p st 1 0 0|d 4294967297 1 0 0", "past the limit"),
        (f"p st 1 0 0|j 1 {'9' * 4_000_001} 0", "past the limit of 4,000,000 digits"),
        ("p\x1amice+\x1a3\x1a1\x1a0", "version 3 of mice"),
        ("r 2|2 t 2 1 0", "projected"),
    ],
    ids=lambda value: value[:20],
)
def test_unusable_proofs(plain, proof, cause):
    with pytest.raises(InputError, match=cause):
        nnf2trace.check([[1, -1]], text(proof), plain=plain)


@fast_and_plain
def test_names_may_be_as_large_as_the_limit(plain):
    c = 2**31 - 1
    proof = f"p st 1 1 0|f 1 1 0|d {c} 1 0 1 0|m {c} 1 1 0|xp {c} 0|xf {c} {c} 1 0 0|a {c} {c} 1 0"
    assert nnf2trace.check([[1]], text(proof), plain=plain).count == 1


def test_several_jobs_on_a_trace_of_many_blocks():
    formula = nnf2trace.read_formula(text(generate.grid(8)))
    nnf2trace.count(formula, trace="trace", engine="dp")
    assert [nnf2trace.check(formula, "trace", jobs=jobs).count for jobs in (1, 3)] == [660647962955] * 2


@settings(max_examples=60)
@given(weighted_formulas(), seeds)
def test_a_checked_proof_gives_the_weighted_count(formula, seed):
    for format in FORMATS:
        proof = valid_proof(nnf2trace.read_formula(formula, unweighted=True), format, 3 * seed + 2)
        assert nnf2trace.check(formula, text(proof), plain=seed % 2 == 0).count == brute_force(formula)


@settings(max_examples=60)
@given(weighted_formulas(7, negative=False), seeds)
def test_kernels_and_intervals_give_weighted_bounds(formula, seed):
    # A proof along a DAG holds for any weights, but one that preprocesses must know them.
    is_along_a_dag = seed % 2
    known = nnf2trace.read_formula(formula, unweighted=bool(is_along_a_dag))
    proof = valid_proof(known, "mice+", 3 * seed + is_along_a_dag)
    for plain in (False, True):
        result = nnf2trace.check(formula, text(proof), plain=plain)
        assert result.lower <= brute_force(formula) <= result.upper


@settings(max_examples=80)
@given(seeds)
def test_the_extracted_dag_has_the_formulas_models(seed):
    formula = random_formula(seed, 7)
    for proof in valid_proof(formula, "mice", seed), valid_proof(formula, "mice+", 3 * seed + 2):
        dag = written(nnf2trace.extract, formula, text(proof))
        assert d4_models(dag, formula.variables) == models(formula)
        assert nnf2trace.certify(formula, text(dag)).count == brute_force(formula)
