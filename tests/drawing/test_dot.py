import re
from xml.etree import ElementTree

import pydot
import pytest

import generate
import nnf2trace
from nnf2trace import InputError, Notice
from support import CASES, needs_graphviz, text, written


def parsed(picture):
    (graph,) = pydot.graph_from_dot_data(picture.source)
    return [node for node in graph.get_nodes() if node.get_name() not in ("node", "edge")], graph.get_edges()


def labels(items):
    return [(item.get("label") or "").strip('" ') for item in items]


@pytest.mark.parametrize("to", ["d4", "c2d", "ccdd"])
@pytest.mark.parametrize("most", [2, 20])
def test_a_large_dag_is_cut_and_folded(to, most):
    dag = written(nnf2trace.compile, text(generate.grid(6)), to=to)
    nodes, _ = parsed(nnf2trace.dot(text(dag), max_nodes=most))
    assert len(nodes) <= most and '"folder"' in [node.get("shape") for node in nodes]


def test_a_deep_fault_is_marked_with_its_path():
    dag = generate.clause_dag(200).replace("200 201 200 0", "200 201 -200 0")
    with pytest.warns(Notice, match="node 199"):
        nodes, edges = parsed(nnf2trace.dot(text(dag), formula=text(generate.clause(200))))
    assert [
        label
        for label, node in zip(labels(nodes), nodes, strict=True)
        if node.get("fillcolor") == '"#ffc8c8"'
    ] == ["x199\\nnode 199"]
    assert sum(edge.get("color") == '"#d01010"' for edge in edges) > 5


def test_the_claims_of_a_trace():
    trace = written(nnf2trace.count, [[1, 2], [3, 4]], to_keyword="trace")
    drawn = labels(parsed(nnf2trace.dot(text(trace)))[0])
    assert drawn[0].startswith("join") and drawn[0].endswith("= 9")
    assert {label.split("\\n")[0] for label in drawn} == {"join", "composition", "extension", "model"}


@needs_graphviz
@pytest.mark.parametrize("name", ['say "hi"', "back\\N\\slash\\", "<b>x</b>", "a&amp;b", "{a|b}:c;", "größe"])
def test_names_stay_text(name):
    formula = nnf2trace.Formula(2, [(1, 2)], names={1: name})
    nnf2trace.dot(CASES / "spellings/or.nnf", "picture.svg", formula=formula)
    assert name in [element.text for element in ElementTree.parse("picture.svg").iter()]


@needs_graphviz
def test_a_dag_shows_itself_in_jupyter():
    assert "<svg" in nnf2trace.compile([[1, 2]])._repr_mimebundle_()["image/svg+xml"]


def test_without_graphviz_dot_works_and_png_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert written(nnf2trace.dot, CASES / "spellings/or.nnf").startswith("digraph")
    with pytest.raises(InputError, match="install graphviz"):
        nnf2trace.dot(CASES / "spellings/or.nnf", "picture.png")


@pytest.mark.parametrize(
    "script, cause",
    [
        ("#!/bin/sh\nexit 0", "no picture"),
        ("#!/bin/sh\nkill -9 $$", "status -9"),
        ("#!/absent", "cannot run"),
    ],
)
def test_a_broken_graphviz_leaves_no_file(script, cause, monkeypatch, tmp_path):
    (tmp_path / "dot").write_text(script)
    (tmp_path / "dot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=cause):
        nnf2trace.dot(CASES / "spellings/or.nnf", "picture.png")
    assert not (tmp_path / "picture.png").exists()


@needs_graphviz
def test_a_bitmap_that_graphviz_scales_down_gets_a_notice():
    with pytest.warns(Notice, match="SVG has no such limit"):
        assert nnf2trace.Picture("digraph { a [width=400, height=0.1] }").render("png").startswith(b"\x89PNG")


def test_the_legend_of_a_trace_cites_a_claim_that_is_drawn():
    picture = nnf2trace.dot(text(written(nnf2trace.count, [[1, 2], [3, 4]], to_keyword="trace")))
    (cited,) = re.findall(r"(C\d+ = \d+): ", picture.source)
    assert labels(parsed(picture)[0])[0].endswith(cited)


@pytest.mark.parametrize(
    "variables, shown",
    [(2, "the model: ¬Motor Bell"), (40, "the model: Bell is true, and the other 39 false")],
)
def test_the_caption_of_a_wrong_dag_shows_its_model(variables, shown):
    formula = text(f"c 1 Motor|c 2 Bell|p cnf {variables} 1|1 2 0")
    assert shown in nnf2trace.dot(text("o 1 0|t 2 0|1 2 1 0"), formula=formula).source


def test_a_negation_goes_by_its_own_name():
    picture = nnf2trace.dot(
        text("o 1 0|t 2 0|1 2 -1 2 0"), formula=text("c -1 dark|c -2 off|p cnf 2 2|-1 0|2 0")
    )
    assert "dark not off" in picture.source and "¬not" not in picture.source
