import os
import re
import shutil
import subprocess

import pytest

import nnf2trace
from instances import brute_force, random_formula
from support import SHARED, needs_shared, save, text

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
    small = os.environ | {"CML_HEAP_SIZE": "64", "CML_STACK_SIZE": "64"}
    said = subprocess.run([program, save(formula), "proof"], capture_output=True, text=True, env=small)
    if format == "cpog":
        assert f"Regular model count = {brute_force(formula)}\n" in said.stdout, said.stdout + said.stderr
    else:
        assert "s VERIFIED" in said.stdout, said.stderr
