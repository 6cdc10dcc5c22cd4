"""Version 2 of mice+, on traces that the product did not write."""

import itertools
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

import nnf2trace
from brute_proofs import brute_proof
from forgeries import DEFINED, EQUAL, HIDING, KERNEL, OR, PLUS, PLUS_2, WALK, showing, uneven
from instances import brute_force, projections, random_formula, random_problem, random_weights
from mutate import valid_proof
from nnf2trace import Formula, InputError
from nnf2trace.checking.native._check import Clauses, Evaluation, PlusTrace
from nnf2trace.formats.grammar import grammar
from support import ROOT, d4_models, fast_and_plain, text, written


@cache
def cases(exact):
    formulas = [random_problem(seed, 8, negative=exact) for seed in range(250)]
    return [(formula, brute_proof(formula, seed, exact)) for seed, formula in enumerate(formulas)]


def test_the_generated_traces_have_every_kind_of_line():
    keywords = {words[0].strip('"') for _, words in grammar("mice_plus").rules} - {"COMMENT"}
    assert {line.split()[0] for _, proof in cases(exact=True) for line in proof.splitlines()} == keywords - {
        "x",
        "w",
    }


@fast_and_plain
def test_exact_traces_give_the_count_of_brute_force(plain):
    for formula, proof in cases(exact=True):
        assert nnf2trace.check(formula, text(proof), plain=plain).count == brute_force(formula), proof


def test_both_checkers_give_the_same_true_bounds():
    intervals = 0
    for formula, proof in cases(exact=False):
        result = nnf2trace.check(formula, text(proof))
        assert result.lower <= brute_force(formula) <= result.upper, proof
        assert result == nnf2trace.check(formula, text(proof), plain=True), proof
        intervals += result.count is None
    assert intervals > 20


def test_extract_gives_the_projections_or_refuses():
    for formula, proof in cases(exact=True):
        if any(line[0] in "hv" for line in proof.splitlines()):
            with pytest.raises(InputError, match="hides or shows variables"):
                nnf2trace.extract(formula, text(proof))
            continue
        found = d4_models(written(nnf2trace.extract, formula, text(proof)), formula.variables)
        shown = range(1, formula.variables + 1) if formula.shown is None else formula.shown
        assert {tuple(x for x in model if abs(x) in shown) for model in found} == projections(formula)
        assert len(found) == len(projections(formula)) << formula.variables - len(shown)


@fast_and_plain
def test_even_weights_of_a_hidden_variable_become_a_factor(plain):
    weights = {1: Fraction(1, 5), -1: Fraction(3), 2: Fraction(2, 7), -2: Fraction(2, 7)}
    assert nnf2trace.check(replace(EQUAL, weights=weights), text(HIDING), plain=plain).count == Fraction(
        32, 35
    )


@fast_and_plain
@pytest.mark.parametrize("format", ["mice", "mice+ 1", "cpog", "scpog"])
def test_a_proof_that_cannot_project_is_refused_for_a_projected_formula(plain, format):
    proof = f"{PLUS}{WALK}s 3 3" if format == "mice+ 1" else valid_proof(OR, format, 0)
    with pytest.raises(InputError, match="the formula is projected"):
        nnf2trace.check(showing(OR, 1), text(proof), plain=plain)
    assert nnf2trace.check(showing(OR, 1, 2), text(proof), plain=plain).count == 3


@fast_and_plain
def test_a_kernel_of_version_1_folds_uneven_weights(plain):
    weights = {1: Fraction(2), -1: Fraction(3), 2: Fraction(5), -2: Fraction(7)}
    proof = "p mice+ 1 2 2|b 1 0|k 1 0 1 2 0 1 2 0|b 0 0|s 2 2"
    assert nnf2trace.check(replace(EQUAL, weights=weights), text(proof), plain=plain).count == 31


@fast_and_plain
def test_kernels_and_bounds_of_version_1_hold_under_any_weights(plain):
    kernels = 0
    for seed in range(1, 180, 3):
        formula = random_formula(seed, 6)
        proof = valid_proof(formula, "mice+", seed)
        kernels += proof.startswith("p mice+ 1") and "\nk " in proof
        formula = replace(formula, weights=random_weights(seed, formula.variables, "\nu " not in proof))
        result = nnf2trace.check(formula, text(proof), plain=plain)
        assert result.lower <= brute_force(formula) <= result.upper, proof
    assert kernels > 10


@fast_and_plain
@pytest.mark.parametrize(
    "proof, condition, line",
    [
        (f"{DEFINED}h 2 5|z 1|s 0 0", "H-3", 5),
        (f"{KERNEL}r 1", "K-6", 3),
        ("p mice+ 2 2 2|b 1 0|u 1 0 0|s 4 4|r 1", "order", 5),
    ],
)
def test_of_two_faults_both_checkers_name_the_same(plain, proof, condition, line):
    with pytest.raises(nnf2trace.WrongProof) as raised:
        nnf2trace.check(uneven(EQUAL, 2), text(proof), plain=plain)
    assert (raised.value.condition, raised.value.line) == (condition, line)


@fast_and_plain
@pytest.mark.parametrize(
    "lines, condition",
    [
        ("h N 1", "H-1"),
        ("v N 1", "undefined"),
        ("he -N N 1 1", "H-1"),
        ("e N 0", "X-1"),
        ("re 1 -N 0", "T-2"),
        ("re 1 1 -N 0", "T-4"),
        ("ra 2 N 0 0", "undefined"),
        ("q 2 -N", "undefined"),
        ("b N 0", "order"),
        ("o 0 0 N 0", "B-4"),
        ("b 1 0|d -N 0", "P-1"),
        ("b 1 0|u 1 0 1 N 0", "U-1"),
        ("b 1 0|k 1 0 2 -N 0 1 1 0", "K-2"),
        ("b 1 0|r N", "R-1"),
    ],
)
def test_the_largest_number_is_refused_in_each_place(plain, lines, condition):
    with pytest.raises(nnf2trace.WrongProof) as raised:
        nnf2trace.check(showing(OR, 2), text(PLUS_2 + lines.replace("N", str(2**31 - 1))), plain=plain)
    assert raised.value.condition == condition


def spread(formula, proof, step):
    """With variable v as v * step, for a trace without steps. The new variables are hidden."""
    places = {
        "l": [0],
        "d": [0],
        "k": [0, 1],
        "u": [0, 1],
        "o": [1],
    }  # which of a line's lists hold variables
    lines = [f"p mice+ 2 {formula.variables * step} {len(formula.clauses)}"]
    for kind, *words in map(str.split, proof.splitlines()[1:]):
        head = [words.pop(0)] if kind in "lo" else []
        factors = [step if words[:at].count("0") in places.get(kind, ()) else 1 for at in range(len(words))]
        lines.append(" ".join([kind, *head, *(str(int(w) * f) for w, f in zip(words, factors, strict=True))]))
    shown = range(1, formula.variables + 1) if formula.shown is None else formula.shown
    weights = formula.weights and {x * step: weight for x, weight in formula.weights.items()}
    clauses = [tuple(x * step for x in clause) for clause in formula.clauses]
    return showing(Formula(formula.variables * step, clauses, weights), *(x * step for x in shown)), "|".join(
        lines
    )


@pytest.mark.parametrize("step", [21, 64, 4099])
def test_components_may_lie_in_many_words(step):
    walks = [
        case
        for case in cases(exact=True)
        if not any(line[0] in "tqaehv" or line[1] in "ae" for line in case[1].splitlines())
    ]
    assert len(walks) > 50
    for formula, proof in walks:
        wide, its_proof = spread(formula, proof, step)
        assert nnf2trace.check(wide, text(its_proof)).count == brute_force(formula)


@fast_and_plain
def test_the_manuals_examples(plain):
    page = (ROOT / "docs/how-it-works/mice-plus.md").read_text()
    examples = re.findall(r"^p mice\+ 2 [^`]*", page, re.MULTILINE)
    formulas = [OR, EQUAL, Formula(3, [(1, 2), (2, 3), (1, 3)])]
    for formula, example, bounds in zip(formulas, examples, [(3, 3), (2, 2), (1, 5)], strict=True):
        result = nnf2trace.check(formula, text(re.sub("  .*", "", example)), plain=plain)
        assert (result.lower, result.upper) == bounds


def test_a_forgotten_part_gives_back_its_value():
    class Tracked(int):
        live = 0

        def __new__(cls, value):
            Tracked.live += 1
            return super().__new__(cls, value)

        def __del__(self):
            Tracked.live -= 1

        def __add__(self, other):
            return Tracked(int(self) + other)

    def tree(x, names):
        """A part on the variables from x on, with no reuse."""
        name = next(names)
        yield f"d {x} {' '.join(map(str, range(x, 11)))} 0"
        for _ in range(2):
            yield from ["b 0 0"] if x == 10 else ["b 1 0", *tree(x + 1, names)]
        yield f"fp {name} 0"

    trace = PlusTrace(grammar("mice_plus").rules, Clauses(10, []), None, weighted=False, keeps_dag=False)
    trace.feed("\n".join(["p mice+ 2 10 0", "b 1 0", *tree(1, itertools.count(1)), ""]).encode(), 1, int)
    evaluation = Evaluation({}, Tracked(1))
    evaluation.run(trace.program(), int)
    assert (trace.faults(), evaluation.value, type(evaluation.value)) == ([], 1024, Tracked)
    assert Tracked.live == 2  # the 1 and the answer, of over a thousand values


def test_the_evaluation_takes_any_ring():
    trace = PlusTrace(
        grammar("mice_plus").rules, Clauses(2, OR.clauses), None, weighted=True, keeps_dag=False
    )
    trace.feed(f"{PLUS}{WALK}".replace("|", "\n").encode(), 1, int)
    evaluation = Evaluation({1: 1j, -1: 2, 2: 3, -2: 1 + 1j}, 1 + 0j)
    evaluation.run(trace.program(), int)
    assert evaluation.value == 1j * 3 + 1j * (1 + 1j) + 2 * 3


@fast_and_plain
def test_a_retraction_outlasts_the_forgetting_of_other_parts(plain):
    """The fast checker turns its ranges of retracted names into marks when they outnumber its slots."""
    n = 41
    levels = [f"d {x} {' '.join(map(str, range(x, n + 3)))} 0|b 2 0|u {n + 1} 0 0|" for x in range(1, n)]
    # Level x has the names 3x - 2, 3x - 1 and 3x. Only part 2 is kept.
    rests = [f"u {n + 2} 0 0|fp {3 * x} {f'{3 * x - 1} ' * (x > 1)}0|b 1 0|" for x in range(1, n)]
    proof = f"p mice+ 2 {n + 2} 0|b 1 0|{''.join(map(str.__add__, levels, rests))}r 2"
    with pytest.raises(nnf2trace.WrongProof, match="component 2 was retracted"):
        nnf2trace.check(Formula(n + 2, []), text(proof), plain=plain)
