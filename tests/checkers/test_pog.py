import io
import itertools
import os
import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import nnf2trace
from instances import brute_force, random_formula
from mutate import projected_problem
from nnf2trace import Formula
from support import ROOT, SHARED, needs_shared, save, text

SMALL_HEAP = os.environ | {"CML_HEAP_SIZE": "64", "CML_STACK_SIZE": "64"}
XOR = [[1, 2], [-1, -2]]
# The negation of "both or neither", with a spare operation that is removed again.
CRAT = (
    "1 i 1 2 0|3 p 3 1 2 0|6 p 4 -1 -2 0|9 s 5 3 4 * 0|12 p 6 -1 2 0|do 6|15 a -3 0 * 0|16 a -4 0 * 0|17 a -5 0 * 0|"
    "dc 15 * 0|dc 16 * 0|dc 1 * 0|dc 2 * 0"
)


@pytest.mark.parametrize("plain", [False, True])
def test_crat_with_negation_and_inferred_hints(plain):
    assert nnf2trace.check(XOR, text(CRAT), plain=plain).count == 2
    weighted = "p cnf 2 2|1 2 0|-1 -2 0|c p weight 1 3 0|c p weight -1 -3 0|c p weight 2 0.25 0"
    assert nnf2trace.check(text(weighted), text(CRAT), plain=plain).count == 1.5


def test_inferred_hints_do_not_make_a_wrong_clause_follow():
    with pytest.raises(nnf2trace.WrongProof, match="N-2"):
        nnf2trace.check(XOR, text("3 a 1 0 * 0"))


def notes_example(number):
    """The file of a worked example, without the table's explanations."""
    table = (
        (SHARED / "papers/crat-notes.txt")
        .read_text()
        .split("A). CRAT File Contents")[number]
        .split("B). Proof")[0]
    )
    lines = [re.sub(r"[A-Z].*", "", line).split() for line in table.splitlines()]
    return "|".join(" ".join(words) for words in lines if words[-1:] == ["0"])


@needs_shared
def test_the_notes_worked_examples():
    first, second = [[1, 2, 3]], [[1, 2, 3], [-1, 2]]
    assert nnf2trace.check(first, text(notes_example(1))).count == 7
    assert nnf2trace.check(second, text(notes_example(2))).count == 5
    assert nnf2trace.check(second, text(notes_example(3).replace("1 1 2 3 0", "1 i 1 2 3 0"))).count == 5


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("program, format", [("cpog-check", "cpog"), ("cake_scpog", "scpog")])
def test_the_outside_checkers_accept_our_proofs(program, format, seed):
    if not shutil.which(program):
        pytest.skip(f"{program} is not on PATH")
    formula = random_formula(seed)
    nnf2trace.count(formula, trace="proof", format=format)
    said = subprocess.run([program, save(formula), "proof"], capture_output=True, text=True, env=SMALL_HEAP)
    if format == "cpog":
        assert f"Regular model count = {brute_force(formula)}\n" in said.stdout, said.stdout + said.stderr
    else:
        assert "s VERIFIED" in said.stdout, said.stderr


# Only x1 and x2 are shown, and they are not both false.
PROJECTED = Formula(4, [(1, 3, 4), (2, -3), (2, -4)], shown=frozenset({1, 2}))


@pytest.mark.parametrize("plain", [False, True])
def test_skolem_nodes_weigh_one_and_other_operations_may_have_hidden_variables(plain):
    example = re.search(r"```text\n(r [^`]*)", (ROOT / "docs/cpog.md").read_text())[1]
    proof = re.sub("  .*", "", example) + "30 p 20 3 4 0|40 t 21 3 3 0"
    assert nnf2trace.check(PROJECTED, text(proof), plain=plain).count == 3
    weighted = replace(PROJECTED, weights={x: Fraction(x, 7) for x in (1, -1, 2, 3, -3, -4)})
    assert nnf2trace.check(weighted, text(proof), plain=plain).count == brute_force(weighted)


def save_projected(formula):
    path = Path(save(formula))
    path.write_text(f"c t pmc\n{path.read_text()}c p show {' '.join(map(str, [*formula.shown, 0]))}\n")
    return str(path)


def projected_proofs(route, how_many):
    """d4solver does not project on no variable at all."""
    formulas = (projected_problem(seed, 10) for seed in itertools.count())
    for formula in itertools.islice((f for f in formulas if f.shown or route == "search"), how_many):
        proof = io.StringIO()
        if route == "search":
            nnf2trace.count(formula, trace=proof, format="scpog")
        else:
            dag = pytest.importorskip("py_d4").Solver(save_projected(formula)).compile().getNNFString()
            nnf2trace.translate(formula, io.StringIO(dag), proof, format="scpog")
        yield formula, proof.getvalue()


@pytest.mark.parametrize("route, how_many", [("search", 150), ("d4solver", 30)])
def test_our_projected_proofs_give_the_count_of_brute_force(route, how_many):
    with_skolem_nodes = 0
    for formula, proof in projected_proofs(route, how_many):
        with_skolem_nodes += " t " in proof
        for plain in (False, True):
            assert nnf2trace.check(formula, text(proof), plain=plain).count == brute_force(formula), proof
    assert with_skolem_nodes > how_many / 2


@pytest.mark.skipif(not shutil.which("cake_scpog"), reason="cake_scpog is not on PATH")
@pytest.mark.parametrize("route", ["search", "d4solver"])
def test_cake_scpog_accepts_our_projected_proofs(route):
    for formula, proof in projected_proofs(route, 200):
        Path("proof").write_text(proof)
        command = ["cake_scpog", save_projected(formula), "proof"]
        said = subprocess.run(command, capture_output=True, text=True, env=SMALL_HEAP)
        assert "s VERIFIED" in said.stdout, said.stderr + proof
