import csv
import json
import math
import shutil
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

from nnf2trace import InputError, importance, read_formula
from random_models import RandomTree, file, mentions, tree_text
from support import CORPUS, SAMPLES, cli, needs_shared, seeds, unpacked

COOLING = SAMPLES / "cooling.xml"


def over(x, y):
    return Fraction(x) / y if y else math.inf if x else None


@settings(max_examples=50)
@given(seeds)
def test_the_factors_equal_brute_force(seed):
    tree = RandomTree(seed)
    result, top = importance(file(tree.text()), top=tree.top), tree.probability()
    assert (result.count, result.verified) == (top, True)
    for name, text in tree.events.items():
        p, failed, working = Fraction(text), tree.probability(**{name: 1}), tree.probability(**{name: 0})
        if name not in result.importance:
            assert failed == working
            continue
        assert result.importance[name] == {
            "birnbaum": failed - working,
            "criticality": over(top - working, top),
            "diagnosis": over(p * failed, top),
            "raw": over(failed, top),
            "rrw": over(top, working),
        }
    ranks = [factors["criticality"] or 0 for factors in result.importance.values()]
    assert ranks == sorted(ranks, reverse=True)


def test_the_signs_under_a_negation():
    """SCRAM 0.16.2 gives b the factor -0.9, though the top event cannot occur without b."""
    text = tree_text(f"<and>{mentions('b')}<not>{mentions('a')}</not></and>", {"a": 0.1, "b": 0.2})
    found = {name: factors["birnbaum"] for name, factors in importance(file(text)).importance.items()}
    assert found == {"b": Fraction("0.9"), "a": Fraction("-0.2")}


def test_assume_sets_events():
    formula = f"<or>{mentions('a')}<and>{mentions('bc')}</and></or>"
    assumed = importance(file(tree_text(formula, {"a": 0.1, "b": 0.2, "c": 0.3})), assume="-a,b")
    assert assumed == importance(file(tree_text(formula, {"a": 0, "b": 1, "c": 0.3})))
    assert assumed.count == Fraction("0.3")
    with pytest.raises(InputError, match="sets 'Leak' both ways"):
        importance(COOLING, assume="Leak,-Leak")


def test_it_takes_only_fault_trees():
    with pytest.raises(InputError, match="takes a fault tree"):
        importance(SAMPLES / "shop.uvl")
    with pytest.raises(InputError, match="to be probabilities"):
        importance(read_formula(COOLING, unweighted=True))


def test_the_table_json_and_csv_agree():
    text = tree_text(f"<and>{mentions('ab')}</and>", {"a": 0.5, "b": 0})
    run = {flag: cli("importance", "-", flag, input=text).stdout for flag in ("--quiet", "--json", "--csv")}
    b = {"birnbaum": "0.5", "criticality": "nan", "diagnosis": "nan", "raw": "inf", "rrw": "nan"}
    assert json.loads(run["--json"])["importance"]["b"] == b
    assert next(csv.DictReader(run["--csv"].splitlines())) == {
        "event": "b",
        **b,
        "birnbaum": "5.00000000000000e-1",
    }
    assert run["--quiet"].splitlines()[1].split() == ["b", "5.00000e-1", "nan", "nan", "inf", "nan"]


@needs_shared
@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_the_factors_are_scrams():
    name = unpacked(CORPUS / "fault-trees/isp9605.xml.xz")
    done = subprocess.run(["scram", "--bdd", "--importance", "true", name], capture_output=True, check=True)
    theirs, ours = (
        ElementTree.fromstring(done.stdout).findall(".//importance/basic-event"),
        importance(name).importance,
    )
    assert len(theirs) == len(ours) == 32
    for event in theirs:
        expected = [float(event.get(key)) for key in ("MIF", "CIF", "DIF", "RAW", "RRW")]
        assert list(map(float, ours[event.get("name")].values())) == pytest.approx(expected, rel=1e-5, abs=0)
