"""The search of a fault tree by its modules. It wins only on hard trees, so here it runs alone."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings

import nnf2trace
from nnf2trace import certify, check, read_formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving import strategies
from nnf2trace.proving.preprocessing.modules import by_modules
from nnf2trace.proving.strategies import ByModules, Strategy, Use
from random_models import RandomTree, file, mentions, tree_text, true_names
from support import CORPUS, needs_shared, seeds


@pytest.fixture
def alone(monkeypatch):
    monkeypatch.setattr(strategies, "STRATEGIES", [(ByModules(), Use.FAULT_TREE)])


@settings(max_examples=60)
@given(seeds)
def test_it_proves_the_probability_and_answers_queries(alone, seed):
    tree = RandomTree(seed)
    formula = read_formula(file(tree.text()), top=tree.top)
    assert certify(formula, output="trace", format="mice+").count == tree.probability()
    assert check(formula, "trace", plain=True).count == nnf2trace.count(formula).count == tree.probability()
    for name, factors in nnf2trace.importance(formula).importance.items():
        assert factors["birnbaum"] == tree.probability(**{name: 1}) - tree.probability(**{name: 0})
    if state := nnf2trace.mpe(formula).assignment:
        assert tree.fails(true_names(state, formula.names))


@settings(max_examples=30)
@given(seeds)
def test_wrong_advice_changes_no_count(alone, seed):
    tree, random = RandomTree(seed), Random(seed)
    formula = read_formula(file(tree.text()), top=tree.top)
    variables = range(1, formula.variables + 1)
    gates = {x: tuple(random.choices(variables, k=2)) for x in variables if random.random() < 0.7}
    assert certify(replace(formula, origin=formula.origin._replace(gates=gates))).count == tree.probability()


def test_modules_stay_shown_and_shared_events_come_first():
    module, left, right = f"<and>{mentions('ab')}</and>", mentions("cs"), mentions("ds")
    text = tree_text(f"<or>{module}<and>{left}</and><and>{right}</and></or>", dict.fromkeys("abcds", 0.5))
    formula = read_formula(file(text))
    reduction = by_modules(formula, None, Clock(), frozenset())
    assert [formula.origin.gates[x] for x in sorted(reduction.formula.hidden_variables())] == [(3, 4), (5, 4)]
    assert [formula.names.get(x) for x in reduction.order] == [None, "a", "b", None, "s", "c", None, "d"]


@needs_shared
def test_it_takes_turns_with_the_leader_and_can_win(monkeypatch):
    monkeypatch.setattr(
        strategies, "STRATEGIES", [(Strategy(), Use.FAULT_TREE), (ByModules(), Use.FAULT_TREE)]
    )
    monkeypatch.setattr(ByModules, "suits", lambda *_: True)
    said = []
    result = certify(
        CORPUS / "fault-trees/isp9605.xml.xz", output="trace", format="mice+", verbose=said.append
    )
    assert f"{float(result.count):.6g}" == "1.37171e-05" and "\nh " in Path("trace").read_text()
    assert f"the search that won is of {ByModules.name}" in said
