from collections import Counter
from itertools import product
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, models
from mutate import FORMATS
from support import d4_models, formulas, seeds, text, weighted_formulas, written

ENGINES = ["search", "enumerate", "dp"]


@settings(max_examples=200)
@given(formulas(11))
def test_the_engines_agree_with_brute_force(formula):
    assert [nnf2trace.count(formula, engine=engine).count for engine in ENGINES] == [brute_force(formula)] * 3


@settings(max_examples=150)
@given(weighted_formulas())
def test_so_do_their_weighted_counts(formula):
    results = [nnf2trace.count(formula, engine=engine) for engine in ENGINES]
    assert {(r.count, r.satisfiable) for r in results} == {(brute_force(formula), bool(models(formula)))}


@settings(max_examples=60)
@given(formulas(60), seeds)
def test_on_larger_formulas_with_kernels_every_path_gives_the_count_of_dynamic_programming(formula, seed):
    expected = nnf2trace.count(formula, engine="dp").count
    assert nnf2trace.count(formula).count == nnf2trace.certify(formula).count == expected
    ccdd = written(nnf2trace.compile, formula, to="ccdd")
    assert nnf2trace.certify(formula, text(ccdd), format=FORMATS[seed % 4]).count == expected


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "dimacs, expected",
    [
        (generate.queens(4), 2),
        (generate.grid(5), 55447),
        (generate.pigeons(3), 120),
        (generate.pigeons(4, 3), 0),
    ],
    ids=["queens", "grid", "pigeons", "too many pigeons"],
)
def test_known_counts_with_a_proof(engine, dimacs, expected):
    assert nnf2trace.count(text(dimacs), engine=engine, trace="trace").count == expected
    assert nnf2trace.check(text(dimacs), "trace", strict=True).count == expected


def test_a_small_cache_costs_only_time():
    formula = nnf2trace.read_formula(text(generate.pigeons(5, 12)))
    for memory in ("1M", "1G"):
        result = nnf2trace.count(formula, memory=memory, trace=memory, format="mice+", preprocess=False)
        assert result.count == nnf2trace.check(formula, memory).count == factorial(12) // factorial(7)
    assert "\nfp " in Path("1M").read_text() and "\nfp " not in Path("1G").read_text()


@settings(max_examples=60)
@given(formulas())
def test_compiled_dags_have_the_formulas_models(formula):
    assert d4_models(written(nnf2trace.compile, formula), formula.variables) == models(formula)
    for to in ("c2d", "ccdd"):
        assert nnf2trace.certify(
            formula, text(written(nnf2trace.compile, formula, to=to))
        ).count == brute_force(formula)


def test_xor_pairs_has_a_polynomial_proof():
    sizes = []
    for n in (12, 24):
        formula = nnf2trace.read_formula(text(generate.xor_pairs(n)))
        proof = written(
            nnf2trace.translate, formula, text(written(nnf2trace.compile, formula, to="ccdd")), format="mice+"
        )
        assert nnf2trace.check(formula, text(proof)).count == 2**n
        sizes.append(len(proof))
    assert sizes[1] < 10 * sizes[0]


@settings(max_examples=300)
@given(formulas(10))
def test_cubes_are_disjoint_and_cover_exactly_the_models(formula):
    covered = Counter()
    for cube in nnf2trace.cubes(formula):
        covered.update(
            product(*[[y for y in (-x, x) if -y not in cube] for x in range(1, formula.variables + 1)])
        )
    assert covered == Counter(models(formula))


def test_enumeration_with_more_conflicts_than_lemmas_are_kept():
    cubes = list(nnf2trace.cubes(text(generate.queens(11))))
    assert len(cubes) == len(set(cubes)) == 2680


def test_the_chronological_papers_example():
    assert nnf2trace.count(text("p cnf 3 2|-1 2 0|1 2 0"), engine="enumerate").count == 4


def test_a_limit_on_cubes_gives_bounds():
    result = nnf2trace.enumerate(text(generate.queens(6)), "cubes", limit=3)
    with open("cubes") as lines:
        assert [(line[:2], line[-3:]) for line in lines] == [("v ", " 0\n")] * 3
    assert (result.count, result.lower) == (None, 3)


def test_a_width_that_cannot_fit_is_refused():
    with pytest.raises(nnf2trace.OutOfMemory, match=r"has width \d\d"):
        nnf2trace.count(text(generate.queens(10)), engine="dp")
