"""Every command takes a model, and answers in its names alone."""

import json
from fractions import Fraction
from math import prod
from pathlib import Path

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from nnf2trace import InputError, WrongDag, certify, check, encode, read_formula
from random_models import RandomFeatures, RandomTree, file, subsets, true_names
from support import SAMPLES, cli, d4solver_dag, judged, needs_shared, seeds, written

COOLING, SHOP = SAMPLES / "cooling.xml", SAMPLES / "shop.uvl"
PUMPS = Fraction("0.0001") + 2 * Fraction("0.01") * Fraction("0.99") * Fraction("0.03")
NO_COOLING = 1 - Fraction("0.9999") * Fraction("0.999") * (1 - PUMPS)
both = pytest.mark.parametrize(
    ("model", "answer"), [(COOLING, NO_COOLING), (SHOP, 52)], ids=["tree", "features"]
)


def test_the_samples_are_the_generators():
    assert (COOLING.read_text(), SHOP.read_text()) == (generate.cooling(0), generate.shop(0))


@both
def test_every_way_to_a_count_takes_a_model(model, answer):
    nnf2trace.compile(model, "dag")
    nnf2trace.translate(model, "dag", "trace")
    results = [
        *(nnf2trace.count(model, engine=engine) for engine in ("search", "enumerate", "dp")),
        *(certify(model, format=format) for format in ("mice", "mice+", "cpog", "scpog")),
        check(model, "trace"),
        certify(model, "dag"),
        nnf2trace.stats("dag", formula=model),
        nnf2trace.estimate(model, samples=2, seed=1),
        nnf2trace.enumerate(model),
    ]
    assert {(result.count, result.projected) for result in results} == {(answer, False)}


@both
def test_another_compilers_dag_of_the_encoding_is_one_of_the_model(model, answer):
    Path("dag").write_text(d4solver_dag(encode(model)))
    assert certify(model, "dag").count == answer


@needs_shared
def test_a_kept_proof_is_standard_and_about_the_encoding():
    encode(SHOP, "shop.cnf")
    certify(SHOP, output="trace")
    assert judged("shop.cnf", "trace") == 52


@settings(max_examples=40)
@given(seeds)
def test_the_encoding_reads_back_as_the_same_formula(seed):
    tree = RandomTree(seed)
    for text, top in [(tree.text(), tree.top), (RandomFeatures(seed, for_xml=True).xml(), None)]:
        formula = read_formula(file(text), top=top)
        back = nnf2trace.count(file(dimacs := written(encode, file(text), top=top)))
        assert read_formula(file(dimacs)) == formula and back.notices == ()


@pytest.mark.parametrize(
    "name",
    [
        "variables",
        "is on",
        "X bool",
        " a  b ",
        "a&#10;1 0",
        "a&#x2028;c t mc",
        "1 2",
        "exactly &quot;a&quot;",
    ],
)
def test_any_name_survives_dimacs(name):
    text = f'<featureModel><struct><feature name="{name}"/></struct></featureModel>'
    assert read_formula(file(written(encode, file(text)))) == read_formula(file(text))


def test_encode_states_its_version_and_keeps_a_projection():
    assert "c nnf2trace encoding: fault-tree 1\n" in cli("encode", COOLING).stdout
    text = written(encode, SHOP, show="concrete")
    assert "c nnf2trace encoding: feature-model 1\n" in text
    assert certify(file(text)).count == certify(SHOP, show="concrete").count == 40
    with pytest.raises(InputError, match="this is a CNF already"):
        encode(SAMPLES / "bicycle.cnf")


@settings(max_examples=40)
@given(seeds)
def test_states_are_of_the_basic_events_alone(seed):
    tree = RandomTree(seed)
    formula = read_formula(file(tree.text()), top=tree.top)
    names = formula.names
    failing = set(filter(tree.fails, subsets(list(names.values()))))
    cubes = list(nnf2trace.cubes(formula))
    lines = written(nnf2trace.enumerate, formula).splitlines()
    assert [tuple(map(int, line.split()[1:-1])) for line in lines] == cubes
    listed = [
        true_names(cube, names) | free
        for cube in cubes
        for free in subsets([name for x, name in names.items() if x not in map(abs, cube)])
    ]
    assert len(listed) == len(failing) and set(listed) == failing
    assert all(abs(x) in names for cube in cubes for x in cube)
    assert list(nnf2trace.marginals(formula).marginals) == list(names)
    if not failing:
        return
    chances = {name: Fraction(tree.events[name]) for name in names.values()}
    likeliest = nnf2trace.mpe(formula)
    assert likeliest.weight == max(
        prod(p if e in state else 1 - p for e, p in chances.items()) for state in failing
    )
    for state in [likeliest.assignment, *nnf2trace.sample(formula, samples=3, unweighted=True).samples]:
        assert list(map(abs, state)) == list(names) and true_names(state, names) in failing


@pytest.mark.parametrize("dag", ["t 1 0\n", "f 1 0\n", "o 1 0\nt 2 0\n1 2 1 7 0\n"])
def test_a_witness_is_of_the_basic_events_alone(dag):
    with pytest.raises(WrongDag) as raised:
        certify(COOLING, file(dag))
    assert list(map(abs, raised.value.assignment)) == [1, 2, 3, 4, 5, 6]


def test_no_option_can_name_an_auxiliary_variable():
    for options in [{"assume": [7]}, {"show": "1-7"}, {"only": "7"}]:
        with pytest.raises(InputError, match="beyond the formula's 6 variables"):
            nnf2trace.marginals(COOLING, **options)
    with pytest.raises(InputError, match="no basic event below the top is named `NoPower`"):
        certify(COOLING, assume="NoPower")
    assert not certify(COOLING, show="1-6").projected


def test_the_probability_is_printed_for_a_person():
    def first_line(*more):
        return cli("certify", COOLING, *more).stdout.splitlines()[0]

    assert first_line() == "c o probability of NoCooling: 1.79314e-3"
    assert (
        first_line("--assume=Leak")
        == "c o probability of NoCooling and the assumed events together: 1.00000e-4"
    )
    assert "probability" not in first_line("--unweighted") + first_line("--show=Leak")
    assert Fraction(json.loads(cli("certify", COOLING, "--json").stdout)["count"]) == NO_COOLING


def test_a_model_is_no_dag():
    with pytest.raises(InputError, match=r"this is a model \(uvl\), where a DAG is expected"):
        certify(SHOP, SHOP)
