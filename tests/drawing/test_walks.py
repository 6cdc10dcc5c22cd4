"""Pictures of saved runs and of mice+ traces."""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest

import generate
import nnf2trace
from brute_proofs import brute_proof
from instances import brute_force, projections, random_problem
from nnf2trace import Formula, InputError, Notice, WrongProof, read_formula
from nnf2trace.drawing import words
from pictures import assert_no_child_exceeds_its_parent, read
from support import CASES, FIRST_RELEASE, needs_graphviz, text

ALL = {"max_nodes": 10**4}
PAPER = CASES / "dags/paper.pccdd", CASES / "dags/paper.cnf"
EQUAL = Formula(2, [(-1, 2), (1, -2)], names={1: "Left", 2: "Right"})
HIDING = "p mice+ 2 2 2|q 3 1|t 4 1|l 5 -2 4 -5 0 2 3 4 0|h 2 5|re 1 2 0|re 2 -2 0|b 0 0|s 2 2"


def problem(seed):
    """Two halves, so that it splits. By its seed it is weighted, projected, both or neither."""
    random = Random(seed)
    clauses = [
        tuple(random.choice((x, -x)) for x in random.sample(some, random.choice((2, 3, 3))))
        for some in [range(1, 6)] * 4 + [range(6, 10)] * 3 + [range(1, 10)]
    ]
    weights = {x: Fraction(random.randint(1, 7), 4) for x in range(-9, 10) if x} if seed % 2 else None
    return Formula(9, clauses, weights, shown=frozenset(random.sample(range(1, 10), 7)) if seed & 2 else None)


def saved(formula, seed=1, **keywords):
    keywords = {"samples": 2, "easy_bound": 2, "preprocess": False} | keywords
    return nnf2trace.estimate(formula, seed=seed, save="run", **keywords)


def value(formula, clauses, variables, weights):
    """By brute force, over the shown ones of the variables."""
    shown = set(formula.shown_variables())
    rows = product(*[(-x, x) for x in variables])
    models = [row for row in rows if not any(map(set(row).isdisjoint, clauses))]
    return sum(
        prod(weights.get(x, 1) for x in row)
        for row in {tuple(x for x in m if abs(x) in shown) for m in models}
    )


def pieces(clauses):
    """In the order of their least variables."""
    groups = []
    for clause in clauses:
        own = set(map(abs, clause))
        groups = [g for g in groups if not g & own] + [own.union(*[g for g in groups if g & own])]
    return sorted(groups, key=min)


def literals(line):
    return [int(x) * (-1 if sign else 1) for sign, x in re.findall(r"(¬?)x(\d+)", line)]


def components(formula, root):
    """Each node below the root with its clauses and variables, from the formula and the picture's literals."""
    pending = [(root.arcs[0], [], [set(clause) for clause in formula.clauses], set(range(1, 10)))]
    while pending:
        arc, true, clauses, variables = pending.pop()
        true = {*true, *literals(" ".join(arc.lines))}
        clauses = [{x for x in c if -x not in true} for c in clauses if not c & true]
        node, groups = arc.target, pieces(clauses)
        if node.lines[0] in "⊤⊥" and node.lines[0]:
            continue
        if node.lines[0] == "?" and not arc.number("sample") and arc is not root.arcs[0]:
            yield node, clauses, variables - set(map(abs, true))
            continue
        yield node, clauses, set().union(*groups)
        for part in [below.target for below in node.arcs] if node.lines[0] == "∧d" else [node]:
            for x in literals(part.lines[0]):
                (own,) = [group for group in groups if x in group]
                inside = [clause for clause in clauses if set(map(abs, clause)) <= own]
                yield part, inside, own
                pending += [
                    (side, [x if side.style["style"] == "solid" else -x], inside, own) for side in part.arcs
                ]


def is_within(number, bounds):
    """One number alone may have been rounded."""
    slack = abs(number) / 200 if bounds[0] == bounds[1] and Fraction(number).denominator > 1 else 0
    return bounds[0] - slack <= number <= bounds[1] + slack


def test_each_number_of_a_run_holds_of_its_own_component(monkeypatch):
    monkeypatch.setattr(words, "in_a_line", lambda some, *_: " ".join(some))
    met = Counter()
    for seed in range(24):
        found = saved(formula := problem(seed), seed)
        for given in formula, None:
            nodes = read(nnf2trace.dot("run", formula=given, **ALL))
            assert_no_child_exceeds_its_parent(nodes)
            assert is_within(len(projections(formula)), nodes[0].bounds())
            if not formula.weights:
                assert nodes[0].bounds() == (found.lower, found.upper)
            for node, clauses, variables in components(formula, nodes[0]):
                assert is_within(value(formula, clauses, variables, {}), node.bounds())
                if given and formula.weights:
                    assert is_within(value(formula, clauses, variables, formula.weights), node.bounds("w "))
                if given and node.lines[0] == "?":
                    assert node.bounds() == (0, 2 ** len(variables.intersection(formula.shown_variables())))
                assert not (given and node.lines[0].startswith("share"))
                met[node.lines[0][:1]] += 1
    assert all(met[initial] > 3 for initial in "x∧?ws3")


def test_a_preprocessed_run_has_the_formulas_count_and_weight_at_its_root():
    preprocessed = 0
    for seed in range(16):
        saved(formula := random_problem(seed, negative=False), seed, preprocess=True, easy_bound=0)
        for given in None, formula:
            nodes = read(nnf2trace.dot("run", formula=given, **ALL))
            assert_no_child_exceeds_its_parent(nodes)
            assert is_within(len(projections(formula)), nodes[0].bounds())
        assert not formula.weights or is_within(brute_force(formula), nodes[0].bounds("w "))
        preprocessed += nodes[0].lines[0] == "preprocessing"
    assert preprocessed > 5


def test_other_weights_than_the_runs_are_not_shown():
    saved(formula := problem(1))
    for keywords in {"formula": replace(formula, weights={1: 5})}, {"formula": formula, "unweighted": True}:
        picture = nnf2trace.dot("run", **keywords)
        assert read(picture)[0].bounds("w ") is None and "the run is weighted" in picture.source


def test_the_papers_partial_ccdd():
    exact, alone = (read(nnf2trace.dot(PAPER[0], formula=given)) for given in (PAPER[1], None))
    common = {("x1", (21, 77)), ("∧d", (9, 49)), ("x2", (3, 7)), ("3", (3, 3)), ("?", (0, 4))}
    assert common | {("∧k", (3, 7))} <= {(node.lines[0], node.bounds()) for node in exact}
    assert common | {("∧k", (3, 28))} <= {(node.lines[0], node.bounds()) for node in alone}
    arcs = {tuple(arc.lines): arc.style for node in exact for arc in node.arcs}
    assert arcs["2 samples, p=0.6",]["style"] == "dashed"
    assert arcs["core",]["penwidth"] == arcs["1 sample", "2 free"]["penwidth"]


@pytest.mark.parametrize("most", [2, 9, 60])
@pytest.mark.parametrize("formula", [None, FIRST_RELEASE / "pigeons.cnf"])
def test_a_run_of_the_released_version_is_cut_and_folded(formula, most):
    nodes = read(nnf2trace.dot(FIRST_RELEASE / "pigeons.pccdd", formula=formula, max_nodes=most))
    assert len(nodes) <= most and "folder" in [node.style["shape"] for node in nodes]
    assert nodes[0].bounds() == (187, Fraction("5.75e59"))
    assert_no_child_exceeds_its_parent(nodes)


def test_an_arc_is_as_wide_as_the_samples_that_took_it():
    saved(read_formula(text(generate.queens(7))), samples=12)
    rows = [line.split() for line in Path("run").read_text().splitlines()]
    false = [row[0] for row in rows if row[1:] == ["F"]]
    stated = [
        (f"x{row[2]}", [int(f) * (child not in false) for child, f in zip(row[3:5], row[6:], strict=True)])
        for row in rows
        if row[1] == "V"
    ]
    decisions = [node for node in read(nnf2trace.dot("run", **ALL)) if node.style.get("style") == "rounded"]
    assert false and sorted(stated) == sorted(
        (n.lines[0], [a.number("sample") for a in n.arcs]) for n in decisions
    )
    most = max(sum(both) for _, both in stated)
    for arc in [arc for node in decisions for arc in node.arcs]:
        assert float(arc.style.get("penwidth", 1)) == pytest.approx(
            1 + 7 * arc.number("sample") / most, abs=0.01
        )


@pytest.mark.parametrize(
    "dag, cause",
    [
        ("p pccdd 3 2|0 N 3 2|1 D 0 0", "more variables than there are"),
        ("p pccdd 2 2|hidden 1|0 ?|1 V 1 0 0", "decides a hidden variable"),
    ],
)
def test_a_run_that_no_formula_can_have_gets_no_numbers(dag, cause):
    with pytest.warns(Notice, match=cause):
        assert not any(node.bounds() for node in read(nnf2trace.dot(text(dag))))


def test_leaves_that_cannot_be_told_apart_keep_their_ranges():
    dag = "p pccdd 5 3|0 N 7 3|1 ?|2 D 0 1"
    nodes = read(nnf2trace.dot(text(dag), formula=[[1, 2], [3, 4, 5]]))
    assert [node.bounds() for node in nodes[2:]] == [(7, 28), (0, 4)]


def test_the_numbers_of_a_trace_add_up_to_its_bounds():
    met = set()
    for seed in range(50):
        formula = random_problem(seed, 7)
        proof = brute_proof(formula, seed, exact=seed % 3 == 0, relaxed=seed % 2 == 0)
        nodes = read(nnf2trace.dot(text(proof), formula=formula, **ALL))
        assert_no_child_exceeds_its_parent(nodes)
        lower, upper = nodes[0].bounds()[0], nodes[seed % 2 == 0].bounds()[1]
        assert proof.endswith(f"s {lower} {upper}\n") and lower <= len(projections(formula)) <= upper
        for node in filter(lambda node: node.arcs, nodes):
            arcs = [arc for arc in node.arcs if arc.target.bounds()]
            terms = [[bound * 2 ** arc.number("free") for bound in arc.target.bounds()] for arc in arcs]
            assert node.bounds() == tuple(
                map(prod if node.lines[0] == "∧d" else sum, zip(*terms, strict=True))
            )
        met.update(
            line.split()[0] for node in nodes for item in (node, *node.arcs) for line in item.lines if line
        )
    assert {"preprocessing", "relaxation", "hidden:", "hidden", "blocked", "∧k", "∧d", "?"} <= met


def test_hidden_variables_are_marked():
    formula = Formula(6, [(1, 2), (-1, 3, 4), (-1, -3, -4), (5, 6)], shown=frozenset({1, 5}))
    proof = "p mice+ 2 6 4|o 1 0 6 0|d 1 0|b 0 1 0|b 1 0|u 3 0 3 -4 0|s 4 4"
    nodes = read(nnf2trace.dot(text(proof), formula=formula))
    assert [arc.lines for node in nodes for arc in node.arcs] == [
        ["blocked on x6", "1 free"],
        ["hidden: x2"],
        [""],
    ]
    assert nodes[-1].lines == ["hidden part", "x3 ¬x4", "1"]


@pytest.mark.parametrize(
    "weights, factor",
    [
        (None, []),
        ({2: Fraction(2, 7), -2: Fraction(2, 7)}, ["factor of the weighted count: 2/7"]),
        ({2: Fraction(3)}, ["no factor: these steps hold only without the weights"]),
    ],
)
def test_the_summary_of_a_traces_steps(weights, factor):
    assert read(nnf2trace.dot(text(HIDING), formula=replace(EQUAL, weights=weights)))[0].lines == [
        "preprocessing",
        "1 hidden, as others define them: Right",
        "clauses: 2 → 0; 2 erased",
        *factor,
        "1 variable left to count",
        "2",
    ]


def test_folds_units_and_a_relaxation_are_summed_up():
    weights = {1: Fraction(5), 2: Fraction(7), 3: Fraction(3)}
    formula = replace(EQUAL, variables=3, clauses=[*EQUAL.clauses, (3,)], weights=weights)
    proof = "p mice+ 2 3 3|hu 3 3|he 1 2 1 2|b 1 3 0|u 1 0 0|x|v 3 3|w 1 2 0|b 0 3 0|s 0 2"
    with pytest.raises(WrongProof, match="H-4"):
        nnf2trace.dot(text(proof), formula=formula)
    first, second, *_ = read(nnf2trace.dot(text(proof.replace("v 3 3|", "")), formula=formula))
    assert first.lines[1:4] == [
        "1 hidden, as they are fixed: x3",
        "1 folded into an equivalent: Right↔Left",
        "factor of the weighted count: 3",
    ]
    assert second.lines[:2] == ["relaxation", "clauses: 3 → 1; 2 dropped to relax it"]
    assert first.arcs[0].lines == [""]


def test_a_run_for_other_shown_variables_is_refused():
    saved(formula := problem(2))
    with pytest.raises(InputError, match="saved for other shown variables"):
        nnf2trace.dot("run", formula=formula, unprojected=True)


@needs_graphviz
def test_names_stay_text_in_a_summary():
    name = '"a\\N" <b>&amp;{|}'
    nnf2trace.dot(text(HIDING), "picture.svg", formula=replace(EQUAL, names={2: name}))
    assert any((element.text or "").endswith(name) for element in ElementTree.parse("picture.svg").iter())


def test_rounded_bounds_stay_bounds():
    random = Random(0)
    for exponent in range(-30, 400, 7):
        for x in 10**20 - 1, 10**20, 10**20 + 1, random.randrange(10**20, 10**21):
            x *= Fraction(10) ** exponent
            lower, upper = map(Fraction, words.bounds(x, 3 * x).split(" to "))
            assert x * Fraction(99, 100) <= lower <= x and 3 * x <= upper <= 3 * x * Fraction(101, 100)
