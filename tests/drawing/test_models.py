import pydot
import pytest
from hypothesis import given, settings

from nnf2trace import InputError, dot
from nnf2trace.api import model_picture
from random_models import RandomFeatures, RandomTree, file, mentions, tree_text
from support import SAMPLES, needs_graphviz, seeds

COOLING, SHOP = SAMPLES / "cooling.xml", SAMPLES / "shop.uvl"


def labels(picture):
    """Of the nodes, each as its lines."""
    (graph,) = pydot.graph_from_dot_data(picture.source)
    return [node.get("label").strip('"').split("\\n") for node in graph.get_nodes() if node.get("label")]


def test_a_fault_tree_has_its_symbols_and_each_gates_probability():
    found = labels(dot(COOLING))
    chances = {lines[0]: lines[-1] for lines in found}
    assert [chances[name] for name in ("NoCooling", "NoPower", "NoBackup", "TooFewPumps", "Grid")] == [
        *("0.00179", "0.001", "0.05", "6.94e-4", "0.02")
    ]
    assert {"≥1", "≥2", "&amp;", "F"} <= set(chances)
    assert ["Grid"] in labels(dot(COOLING, unweighted=True, top="NoPower"))


def test_a_probability_is_not_rounded_to_certainty():
    text = tree_text(f"<not>{mentions('a')}</not>", {"a": "1e-9"})
    assert ["top", "1 - 1.00e-9"] in labels(dot(file(text)))


def test_a_feature_model_has_its_shares_and_its_core_and_dead_features():
    picture = dot(SHOP)
    notes = {lines[0]: lines[-1] for lines in labels(picture)}
    assert [notes[name] for name in ("Frame", "Child seat", "Extras")] == ["core", "dead", f"{40 / 52:.6f}"]
    assert "Road => !(Basket | Motor)" in picture.source and "certified: 52" in picture.source
    assert ["Extras"] in labels(dot(SHOP, show="concrete"))


@pytest.mark.parametrize("model", [COOLING, SHOP])
def test_without_time_for_proofs_there_is_still_a_picture(model, monkeypatch):
    monkeypatch.setattr(model_picture, "_SECONDS", 0)
    with pytest.warns(match="try a longer --timeout"):
        assert "certified" not in dot(model).source


def test_a_large_model_is_cut_and_says_so():
    events = {f"e{i}": 0.1 for i in range(100)}
    found = labels(dot(file(tree_text(f"<or>{mentions(events)}</or>", events))))
    assert sum(lines[0] in events for lines in found) == 8 and ["92 more"] in found
    assert ["Frame", "core  +3"] in labels(dot(SHOP, max_nodes=5))


def test_options_that_do_not_fit_are_refused():
    with pytest.raises(InputError, match="leave out --formula"):
        dot(SHOP, formula=SHOP)
    with pytest.raises(InputError, match="cannot be projected"):
        dot(COOLING, show="Leak")


@needs_graphviz
@settings(max_examples=6)
@given(seeds)
def test_graphviz_lays_out_any_model(seed):
    tree, most = RandomTree(seed), 2 + seed % 30
    assert b"<svg" in dot(file(tree.text()), top=tree.top, max_nodes=most).render("svg")
    assert b"<svg" in dot(file(RandomFeatures(seed, for_xml=True).xml()), max_nodes=most).render("svg")
