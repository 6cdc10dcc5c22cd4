"""Stored proofs are about these very formulas. If a pin fails, the change is wrong: an encoding never changes."""

import hashlib
import os
from math import comb
from pathlib import Path

import pytest

from nnf2trace import count, encode, read_formula
from random_models import RandomTree, file, mentions, tree_text
from support import CORPUS, SAMPLES, cli, needs_shared, written

MODELS = Path(__file__).with_name("pinned")


def group(kind, n):
    return f"features\n R\n  {kind}\n" + "".join(f"   F{i}\n" for i in range(n))


def voting(least, most, n):
    events = {f"e{i}": 0.5 for i in range(n)}
    return tree_text(f'<cardinality min="{least}" max="{most}">{mentions(events)}</cardinality>', events)


def digest(formula):
    """Of the numbering, the clauses in their order, and the weights."""
    weights = [(x, w.numerator, w.denominator) for x, w in sorted((formula.weights or {}).items())]
    parts = formula.variables, list(formula.names.values()), list(formula.clauses), weights
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def test_the_manuals_example_clause_by_clause():
    formula = encode(SAMPLES / "cooling.xml")
    assert list(formula.names.values()) == ["Leak", "Grid", "Diesel", "PumpA", "PumpB", "PumpC"]
    assert formula.clauses == [
        (1, 7, -11),
        *[(-7, 2), (-7, 3), (7, -2, -3)],  # Grid and Diesel
        *[(-8, 4), (-8, 5), (8, -4, -5)],  # PumpA and PumpB
        *[(-9, -4), (-9, -5), (9, 4, 5)],  # neither of those
        *[(-10, -9), (-10, 6), (10, 9, -6)],  # one of those, and PumpC
        *[(-11, -8), (-11, -10), (11, 8, 10)],  # fewer than two pumps
    ]


@pytest.mark.parametrize(
    ("name", "encoding", "pinned"),
    [
        ("tree.xml", "fault-tree 1", "2c869d59c8166665"),
        ("features.uvl", "feature-model 1", "ff1b9ac6b3e332d4"),
        ("features.xml", "feature-model 1", "5972cbc266aeadc2"),
    ],
)
def test_each_encoding_is_pinned(name, encoding, pinned):
    formula = read_formula(MODELS / name)
    assert (formula.origin.encoding, digest(formula)) == (encoding, pinned)


@needs_shared
@pytest.mark.parametrize(
    ("name", "pinned"),
    [("fault-trees/edf9203.xml", "b1775228c133b2c1"), ("feature-models/uclibc.xml", "f294ada51f86082f")],
)
def test_real_models_are_pinned_too(name, pinned):
    assert digest(read_formula(CORPUS / f"{name}.xz")) == pinned


@pytest.mark.parametrize("name", ["tree.xml", "features.uvl"])
def test_hash_order_makes_no_difference(name):
    assert cli("encode", MODELS / name, env=os.environ | {"PYTHONHASHSEED": "1"}).stdout == written(
        encode, MODELS / name
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_definitions_makes_no_difference(seed):
    tree = RandomTree(seed)
    first, second = tree.text(), tree.text()
    assert first != second and encode(file(first), top=tree.top) == encode(file(second), top=tree.top)


@pytest.mark.parametrize(("least", "most"), [(2, 2), (17, 39), (18, 19), (20, 22), (0, 16), (36, 38)])
def test_counters_in_unary_and_in_binary_count_right(least, most):
    states = sum(comb(39, k) for k in range(least, most + 1))
    assert count(file(voting(least, most, 39)), unweighted=True).count == states


@pytest.mark.parametrize("n", [32, 33, 300])
def test_an_alternative_has_one_configuration_for_each_member(n):
    assert count(file(group("alternative", n))).count == n


@pytest.mark.parametrize(
    "text",
    [lambda n: group("alternative", n), lambda n: group("[3..7]", n), lambda n: voting(n // 3, n // 2, n)],
    ids=["alternative", "few", "half"],
)
def test_a_large_group_has_linear_size(text):
    small, large = (sum(map(len, read_formula(file(text(n))).clauses)) for n in (100, 400))
    assert large < 4.5 * small
