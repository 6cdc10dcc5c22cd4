"""The search of a fault tree by its basic events. It wins only on hard trees, so here it runs alone."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings

import nnf2trace
from nnf2trace import certify, check, read_formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving import strategies
from nnf2trace.proving.preprocessing.events import by_events
from nnf2trace.proving.strategies import ByEvents, Strategy, Use
from random_models import RandomTree, file, mentions, tree_text, true_names
from support import seeds


@pytest.fixture
def alone(monkeypatch):
    monkeypatch.setattr(strategies, "STRATEGIES", [(ByEvents(), Use.FAULT_TREE)])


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


def test_gates_are_hidden_and_shared_events_come_first():
    gates = "".join(f"<and>{mentions(names)}</and>" for names in ("as", "bs", "cd"))
    formula = read_formula(file(tree_text(f"<or>{gates}</or>", dict.fromkeys("abcds", 0.5))))
    reduction = by_events(formula, None, Clock(), frozenset())
    assert reduction.formula.hidden_variables() == {6, 7, 8}
    assert [formula.names[x] for x in reduction.order if x in formula.names] == list("sabcd")


@pytest.mark.parametrize(("hopeless", "wins"), [(-1, True), (1000, False)])
def test_it_takes_turns_with_the_leader(monkeypatch, hopeless, wins):
    monkeypatch.setattr(
        strategies, "STRATEGIES", [(Strategy(), Use.FAULT_TREE), (ByEvents(), Use.FAULT_TREE)]
    )
    monkeypatch.setattr(ByEvents, "suits", lambda *_: True)
    monkeypatch.setattr(ByEvents, "hopeless", hopeless)
    events, said = {f"e{i}": 0.5 for i in range(21)}, []
    result = certify(
        file(tree_text(f'<atleast min="11">{mentions(events)}</atleast>', events)), verbose=said.append
    )
    assert result.count == 0.5 and f"trying {ByEvents.name}" in said
    assert (f"the search that won is of {ByEvents.name}" in said) == wins
