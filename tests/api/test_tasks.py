"""The competition's five tasks by every route, against brute force."""

import io
import os
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import generate
import nnf2trace
from instances import brute_force, brute_force_parts, complex_weights, projections, random_problem
from nnf2trace import Complex, Formula, InputError, OutOfTime, WrongProof, read_formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.preprocessing.schedule import preprocess
from nnf2trace.proving.writers.writer import Subject
from support import SAMPLES, plan_of, seeds, text, written

OR = Formula(3, [(1, 2, 3)])
QUEENS = SAMPLES / "queens.cnf"


def problem(seed):
    """With all, some or no variables shown, and with no, rational or complex weights."""
    formula = random_problem(seed)
    if seed % 2:
        formula = replace(formula, weights=complex_weights(seed, formula.variables))
    return read_formula(formula)


def assert_answers(result, formula):
    assert (result.count.real, result.count.imag) == brute_force_parts(formula)
    assert isinstance(result.count, Complex) == formula.is_complex
    assert (result.weighted, result.projected) == (formula.weights is not None, formula.shown is not None)
    assert result.satisfiable == bool(projections(formula))


@settings(max_examples=80)
@given(seeds.map(problem))
def test_every_engine_counts(formula):
    assert_answers(nnf2trace.count(formula), formula)
    assert_answers(nnf2trace.count(formula, preprocess=False), formula)
    assert_answers(nnf2trace.enumerate(formula), formula)
    assert_answers(nnf2trace.certify(formula), formula)
    for engine in ["enumerate", *["dp"] * (formula.shown is None)]:
        assert_answers(nnf2trace.count(formula, engine=engine), formula)
        assert_answers(nnf2trace.count(formula, engine=engine, trace="trace"), formula)
        assert_answers(nnf2trace.check(formula, "trace"), formula)


@settings(max_examples=100)
@given(seeds.map(problem))
def test_both_checkers_weigh_every_format(formula):
    for format in ["mice+", "scpog", *["mice", "cpog"] * (formula.shown is None)]:
        assert_answers(nnf2trace.certify(formula, output="proof", format=format), formula)
        assert_answers(nnf2trace.check(formula, "proof", plain=True), formula)


@settings(max_examples=100)
@given(seeds.map(problem), seeds)
def test_a_dag_gives_the_count_by_each_command(formula, seed):
    dag = nnf2trace.compile(formula, to=("d4", "c2d", "ccdd")[seed % 3])
    assert_answers(nnf2trace.stats(dag, formula=formula), formula)
    assert_answers(nnf2trace.translate(formula, dag, "proof"), formula)
    assert_answers(nnf2trace.check(formula, "proof"), formula)
    assert_answers(nnf2trace.certify(formula, dag), formula)
    assert_answers(nnf2trace.stats(nnf2trace.extract(formula, "proof"), formula=formula), formula)


@pytest.mark.parametrize("seed", [1, 3, 4, 5, 11])
def test_shards_add_up(seed):
    formula = problem(seed)
    assert_answers(nnf2trace.certify(formula, output="shards", jobs=2), formula)
    assert_answers(nnf2trace.check(formula, "shards", plain=True), formula)


@pytest.mark.parametrize("seed", range(6))
def test_cubes_partition_the_projections_where_the_hidden_part_is_hard(seed):
    from pysat.solvers import Solver

    random = Random(seed)
    clauses = [[x * random.choice((1, -1)) for x in random.sample(range(1, 71), 3)] for _ in range(250)]
    shown = sorted(random.sample(range(1, 71), 9))
    everything = list(product(*[(-x, x) for x in shown]))
    with Solver(bootstrap_with=clauses) as solver:
        expected = [row for row in everything if solver.solve(assumptions=row)]
    cubes = list(nnf2trace.cubes(clauses, show=shown))
    assert sorted(row for cube in cubes for row in everything if set(cube) <= set(row)) == expected


@settings(max_examples=150)
@given(seeds)
def test_some_cubes_bound_the_projected_count(seed):
    formula = random_problem(seed, negative=False)
    lines = written(nnf2trace.enumerate, formula, limit=2).splitlines()
    assert [tuple(map(int, line.split()[1:-1])) for line in lines] == list(nnf2trace.cubes(formula))[:2]
    result = nnf2trace.enumerate(formula, limit=2)
    everything = brute_force(replace(formula, clauses=[]))
    assert result.lower <= brute_force(formula) <= result.upper <= everything


@settings(max_examples=120)
@given(seeds)
def test_projected_bounds_survive_saving_proving_and_resuming(seed):
    formula = random_problem(seed, 11, negative=False)
    count, options = brute_force(formula), {"seed": seed, "easy_bound": seed % 3, "preprocess": seed % 5 > 2}
    first = nnf2trace.estimate(formula, samples=1, save="run", trace="trace", **options)
    checked = nnf2trace.check(formula, "trace", plain=True)
    assert first.verified and (checked.lower, checked.upper) == (first.lower, first.upper)
    assert first.lower <= count <= first.upper and first.projected == formula.is_projected
    if formula.weights is None:
        stated, proved = nnf2trace.stats("run"), nnf2trace.certify(formula, "run")
        assert stated.lower <= proved.lower <= count <= proved.upper <= stated.upper
        assert nnf2trace.certify(formula, "run", complete=True).count == count
    assert nnf2trace.estimate(formula, resume="run", timeout=60, **options).count == count


def test_helpers_estimate_the_projected_count_too():
    pigeons = read_formula(text(generate.pigeons(4)), show="1-16")  # two of four pigeons, in eight holes
    result = nnf2trace.estimate(pigeons, samples=400, seed=1, easy_bound=0, preprocess=False, jobs=2)
    assert result.lower <= 56 <= result.upper and 45 < result.estimate < 70


@pytest.mark.parametrize(
    "keywords, count",
    [
        ({}, 2),
        ({"unprojected": True}, 7),
        ({"show": "ind"}, 4),
        ({"show": "1,3"}, 4),
        ({"show": "1, 2-3"}, 7),
        ({"show": "none"}, 1),
        ({"show": []}, 1),
        ({"show": {2, 3}}, 4),
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_caller_chooses_the_shown_variables(keywords, count):
    Path("f.cnf").write_text("p cnf 3 1\nc p show 1 0\nc ind 1 0\nc ind 2 0\n1 2 3 0\n")
    for formula in "f.cnf", read_formula("f.cnf"):
        dag = nnf2trace.compile(formula, **keywords)
        results = [
            nnf2trace.count(formula, **keywords),
            nnf2trace.certify(formula, **keywords),
            nnf2trace.enumerate(formula, **keywords),
            nnf2trace.estimate(formula, **keywords),
            nnf2trace.translate(formula, dag, "proof", **keywords),
            nnf2trace.check(formula, "proof", **keywords),
            nnf2trace.stats(nnf2trace.extract(formula, "proof", **keywords), formula=formula, **keywords),
        ]
        assert {(result.count, result.projected) for result in results} == {(count, count < 7)}
        assert f"variables; {count} over" in nnf2trace.dot(dag, formula=formula, **keywords).source


@pytest.mark.parametrize(
    "keywords, cause",
    [
        *[({"show": spelling}, "--show takes") for spelling in ("", "0", "3-1", "1,,2", "-1", "a", "1-")],
        ({"show": "2-999999999999"}, "variable 999999999999, which is beyond"),
        ({"show": [4]}, "variable 4, which is beyond"),
        ({"show": "ind"}, "there are none"),
        ({"show": [1], "unprojected": True}, "leave one of them out"),
        ({"show": [1], "engine": "dp"}, "use --engine search"),
    ],
)
def test_unusable_projections(keywords, cause):
    with pytest.raises(InputError, match=cause):
        nnf2trace.count(OR, **keywords)


def test_a_dag_is_not_counted_over_other_variables_than_its_own():
    with pytest.raises(InputError, match=r"variable 2, which the formula hides.*--unprojected"):
        nnf2trace.stats(nnf2trace.compile(OR), formula=OR, show=[1])
    with pytest.raises(InputError, match="needs --formula"):
        nnf2trace.stats(nnf2trace.compile(OR), show=[1])
    nnf2trace.estimate([[1], [2, 3]], show=[1, 2], preprocess=False, save="run")
    assert (nnf2trace.stats("run").count, nnf2trace.stats("run").projected) == (2, True)
    with pytest.raises(InputError, match="the DAG is partial"):
        nnf2trace.convert("run", to="d4")


@pytest.mark.parametrize("other", [{}, {"show": "1-7"}])
def test_what_was_saved_for_other_shown_variables_is_refused(other):
    nnf2trace.certify(QUEENS, output="shards", jobs=2, show="1-6")
    nnf2trace.estimate(QUEENS, samples=1, save="run", show="1-6")
    before = {name: Path("shards", name).read_bytes() for name in os.listdir("shards")}
    with pytest.raises(WrongProof, match="S-0"):
        nnf2trace.check(QUEENS, "shards", **other)
    with pytest.raises(InputError, match="cannot carry on"):
        nnf2trace.certify(QUEENS, output="shards", **other)
    with pytest.raises(InputError, match="shown variables"):
        nnf2trace.estimate(QUEENS, resume="run", **other)
    assert before == {name: Path("shards", name).read_bytes() for name in os.listdir("shards")}


@settings(max_examples=60)
@given(seeds, st.booleans())
def test_a_run_gives_no_count_over_other_variables_than_those_asked_for(seed, preprocess):
    formula = replace(random_problem(seed), weights=None)
    shown = frozenset(x for x in range(1, formula.variables + 1) if seed >> x & 1)
    other = replace(formula, shown=None if seed % 2 and formula.shown is not None else shown)
    nnf2trace.estimate(formula, samples=1, easy_bound=seed % 4, preprocess=preprocess, save="run")
    try:
        result = nnf2trace.stats("run", formula=other)
    except InputError as error:
        assert re.search("other shown variables|--unprojected|another formula", error.message)
    else:
        assert result.lower <= brute_force(other) <= result.upper


@pytest.mark.parametrize("command", [nnf2trace.certify, nnf2trace.translate])
def test_a_projected_run_is_followed_only_for_its_shown_variables(command):
    nnf2trace.estimate(QUEENS, samples=1, save="run", show="1-6", preprocess=False)
    with pytest.raises(InputError, match="saved for other shown variables"):
        command(QUEENS, "run")


@pytest.mark.parametrize("weight", [0.1 + 0.5j, "1/10+0.5i", Complex(Fraction(1, 10), Fraction(1, 2))])
def test_a_complex_weight_of_an_object(weight):
    count = nnf2trace.certify(Formula(2, [(1, 2)], {1: weight, 2: 2})).count
    assert count == Complex(Fraction(23, 10), Fraction(3, 2)) and complex(count) == 2.3 + 1.5j


def test_a_complex_count_of_many_digits():
    """Long enough for the checker to compute with GMP: (1 + i)^4 = -4."""
    formula = Formula(140_000, [], dict.fromkeys(range(1, 201), 1j))
    for count in nnf2trace.count(formula).count, nnf2trace.certify(formula).count:
        assert count == 4**50 << 139_800 and type(count.real.numerator) is int


def test_complex_weights_allow_no_bounds_and_no_estimate():
    hard = replace(read_formula(SAMPLES / "pigeons.cnf"), weights={1: 1j})
    bounds = io.BytesIO()
    nnf2trace.estimate(hard, samples=1, trace=bounds, preprocess=False, unweighted=True)
    for attempt in [
        lambda: nnf2trace.estimate(hard),
        lambda: nnf2trace.enumerate(hard, limit=1),
        lambda: nnf2trace.check(hard, io.BytesIO(bounds.getvalue())),
        lambda: nnf2trace.check(hard, io.BytesIO(bounds.getvalue()), plain=True),
    ]:
        with pytest.raises(InputError, match="complex, so bounds and estimates have no meaning"):
            attempt()
    with pytest.raises(OutOfTime, match="complex weights allow no bounds"):
        nnf2trace.certify(hard, timeout=0.5)


@settings(max_examples=150)
@given(seeds.map(problem))
def test_preprocessing_keeps_the_value_of_each_task(formula):
    """Directly, since a command skips it for a formula that a short search counts."""
    steps, proof, clock = [], io.BytesIO(), Clock()
    subject = Subject(plan_of(formula), replace(preprocess(formula, steps.append, clock), steps=steps))
    assert_answers(Attempt(subject, proof.write, clock, weigh=True).finish().of(formula), formula)
    for plain in False, True:
        assert_answers(nnf2trace.check(formula, io.BytesIO(proof.getvalue()), plain=plain), formula)
