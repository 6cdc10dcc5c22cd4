"""What can be said of formal/ without Coq."""

import re
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from instances import brute_force
from nnf2trace import Formula
from support import ROOT

FORMAL = ROOT / "formal"
EXAMPLES = re.findall(
    r"Example (\w+) :\s+(?:model_count|weighted) \(cnf (\[.*?\])\s+(\[[\d; ]*\])\)\s*(\[.*?\])? = (.*?)\.\n",
    (FORMAL / "theories/Examples.v").read_text(),
    re.DOTALL,
)


def numbers(text):
    return [int(word) for word in re.findall(r"-?\d+", text)]


def test_all_examples_of_the_specification_are_read():
    text = (FORMAL / "theories/Examples.v").read_text()
    assert len(EXAMPLES) == len(re.findall(r"\b(?:model_count|weighted) \(cnf", text)) > 10


@pytest.mark.parametrize("name, clauses, shown, weights, count", EXAMPLES, ids=[row[0] for row in EXAMPLES])
def test_the_specification_gives_the_count_of_brute_force(name, clauses, shown, weights, count):
    variables = max(map(abs, numbers(clauses + shown)), default=0)
    clauses = [tuple(numbers(clause)) for clause in re.findall(r"\[(.*?)\]", clauses[1:-1])]
    weights = {row[0]: Fraction(*row[1:]) for row in map(numbers, re.findall(r"\((.*?)\)", weights))}
    formula = Formula(variables, clauses, weights or None, shown=frozenset(numbers(shown)))
    assert brute_force(formula) == Fraction(*numbers(count))


def test_nothing_is_assumed_and_every_file_is_checked():
    for path in (FORMAL / "theories").glob("*.v"):
        assert not re.search(
            r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset \w+ Checking)\b", path.read_text()
        )
        assert re.search(rf"\b{path.stem}\b", (FORMAL / "Makefile").read_text())


@pytest.mark.parametrize(
    "more, status",
    [
        ("", 0),
        ("Classical_Prop.classic : forall P : Prop, P \\/ ~ P\n", 1),
        ("Walk.advance_ok\n  : True\n", 1),
        ("Walk.advance is assumed to be guarded.\n", 1),
    ],
)
def test_the_audit_passes_only_primitive_integers_and_arrays(more, status):
    Path("listed").write_text(f"Axioms:\nPrimInt63.int : Set\nPArray.get_make\n  : forall A, True\n{more}")
    assert subprocess.run([FORMAL / "audit", "listed"], capture_output=True).returncode == status


@pytest.mark.parametrize("kind", ["command", "step", "move", "plan", "group", "equivalence", "literal"])
def test_commands_hold_no_functions(kind):
    """The theorems are about pure functions, and one from the program's untrusted part need not be pure."""
    theories = "".join(path.read_text() for path in (FORMAL / "theories").glob("*.v"))
    bare = re.sub(r"(?s)\(\*.*?\*\)", "", theories)
    (definition,) = re.findall(rf"(?s)(?:Inductive|Record|Definition) {kind}\b(.*?)\.\s", bare)
    assert not re.search(r"->|\b(forall|assignment|numbering)\b", definition)
