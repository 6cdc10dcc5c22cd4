import io
from dataclasses import replace
from fractions import Fraction
from random import Random

import nnf
import pytest
from hypothesis import assume, given, settings
from nnf import dsharp

import nnf2trace
from instances import brute_force, models, random_formula, random_weights
from mutate import kernelized
from nnf2trace import Formula, InputError
from support import CASES, d4_models, formulas, seeds, text, written


def ccdd(seed):
    formula = random_formula(seed, 7)
    dag = kernelized(formula, Random(seed))
    assume("?" not in dag)
    return formula, dag


@settings(max_examples=100)
@given(seeds)
def test_conversions_keep_the_models(seed):
    (formula, first), random = ccdd(seed), Random(seed)
    dag = first
    for to in [*random.choices(["d4", "c2d", "ccdd"], k=3), "d4"]:
        smooth = random.random() < 0.5
        dag = written(nnf2trace.convert, text(dag), to=to, smooth=smooth, variables=formula.variables)
        stats = nnf2trace.stats(text(dag), variables=formula.variables)
        assert (stats.format, stats.count) == (to, brute_force(formula))
        assert "smooth" in stats.properties or not smooth
        assert nnf2trace.equivalent(text(first), text(dag))
    assert d4_models(dag, formula.variables) == models(formula)


@pytest.mark.parametrize("arcs", ["1 2 1 0|1 2 -1 2 0", "1 2 1 2 0|1 2 -1 0", "1 2 1 2 0|1 2 -1 3 0"])
def test_a_decision_is_not_smooth_if_either_arm_lacks_a_variable(arcs):
    assert "not smooth" in nnf2trace.stats(text(f"o 1 0|t 2 0|{arcs}"), variables=3).properties


@settings(max_examples=40)
@given(formulas(7))
def test_an_outside_reader_finds_our_c2d_smooth_with_the_same_count(formula):
    assume(models(formula))
    lines = written(nnf2trace.convert, nnf2trace.compile(formula), to="c2d", smooth=True)
    loaded = dsharp.load(io.StringIO(lines))
    assert isinstance(loaded, nnf.NNF) and loaded.smooth() and loaded.decomposable()
    assert loaded.model_count() == brute_force(formula)


@settings(max_examples=150)
@given(seeds)
def test_weights_fold_through_kernels(seed):
    formula, dag = ccdd(seed)
    weighted = replace(formula, weights=random_weights(seed, formula.variables))
    assert nnf2trace.stats(text(dag), formula=weighted).count == brute_force(weighted)


@settings(max_examples=150)
@given(seeds)
def test_dags_that_differ_do_so_on_the_given_assignment(seed):
    formula, dag = ccdd(seed)
    other = Formula(
        formula.variables, formula.clauses[1:] if seed % 2 else [*formula.clauses, (1, formula.variables)]
    )
    result = nnf2trace.equivalent(text(dag), nnf2trace.compile(other))
    assert result.equivalent == (models(formula) == models(other))
    if not result:
        having, lacking = (formula, other) if result.model_of_first else (other, formula)
        assert result.assignment in models(having) - models(lacking)


def test_the_papers_partial_ccdd():
    stats = nnf2trace.stats(CASES / "dags/paper.pccdd")
    assert (stats.estimate, stats.lower, stats.upper, stats.count) == (45, 21, 77, None)
    assert (stats.depth, stats.nodes["decision"], stats.nodes["kernelized"]) == (3, 3, 1)


def test_an_unknown_leaf_that_no_frequency_excuses_leaves_no_estimate():
    stats = nnf2trace.stats(text("p pccdd 2 3|0 ?|1 T|2 V 1 0 1"))
    assert (stats.estimate, stats.lower, stats.upper) == (None, 2, 4)


def test_a_weighted_count_is_an_exact_fraction():
    assert nnf2trace.count(text("p cnf 2 1|1 2 0|c p weight 1 1/3 0")).count == Fraction(4, 3)


@pytest.mark.parametrize(
    "name, cause", [("paper.pccdd", "partial"), ("panini-true.ccdd", "only the formula can tell")]
)
def test_dags_that_do_not_say_their_models_are_not_converted(name, cause):
    with pytest.raises(InputError, match=cause):
        nnf2trace.convert(CASES / "dags" / name, to="d4")


def test_weights_on_very_many_variables():
    assert nnf2trace.check(text("p cnf 100000 1|w 1 0.25|1 0"), text("r 1")).count == Fraction(1, 4)


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("to", ["d4", "c2d", "ccdd"])
def test_a_disjunction_that_is_no_decision_is_written_too(to, smooth):
    given = "o 1 0|t 2 0|1 2 1 2 0|1 2 -2 3 0|1 2 -1 -3 0"
    dag = written(nnf2trace.convert, text(given), to=to, smooth=smooth, variables=4)
    again = written(nnf2trace.convert, text(dag), to="d4", variables=4)
    assert d4_models(again, 4) == d4_models(text(given).read(), 4)
    assert nnf2trace.stats(text(dag), variables=4).count == 12
