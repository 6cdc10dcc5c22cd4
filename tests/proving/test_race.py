"""A walk that strays from its DAG gives way to one on the preprocessed formula."""

import io
from dataclasses import replace
from random import Random

import pytest

import nnf2trace
from instances import brute_force, projections, random_formula, random_weights
from nnf2trace.core.dags.gates import values
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.strategies import Straying
from support import text

RETRIED = "the proof follows the DAG on the preprocessed formula"


@pytest.fixture
def retrying(monkeypatch):
    """Each first walk strays before its first step, and the second one leads before its own."""
    monkeypatch.setattr(Straying, "trial", 0)
    monkeypatch.setattr(Straying, "shows", lambda *_: True)
    monkeypatch.setattr(Attempt, "visited", property(lambda self: self.subject.reduction is not None))


def varied(seed):
    formula, random = random_formula(seed, 8), Random(seed)
    if seed % 2:
        shown = frozenset(x for x in range(1, formula.variables + 1) if random.random() < 0.6)
        formula = replace(formula, shown=shown)
    return replace(formula, weights=random_weights(seed, formula.variables)) if seed % 3 == 0 else formula


def test_a_retried_dag_proves_the_count(retrying):
    said = []
    for seed in range(120):
        formula, proof = varied(seed), io.StringIO()
        dag = nnf2trace.compile(formula, verify=False)
        result = nnf2trace.certify(formula, dag, proof, format="mice+", verbose=said.append)
        assert (result.count, result.dag) == (brute_force(formula), "proved")
        assert nnf2trace.check(formula, text(proof.getvalue()), plain=True).count == result.count
        assert nnf2trace.marginals(formula, dag).marginals == nnf2trace.marginals(formula).marginals
    assert sum(RETRIED in line for line in said) > 80


def test_a_retried_dag_is_refuted_in_the_terms_of_the_given_formula(retrying):
    said, clauses_named = [], 0
    for seed in range(150):
        formula = varied(seed)
        other = replace(
            formula, clauses=[*formula.clauses[1:], *[(1,)] * (seed % 4 == 0 < formula.variables)]
        )
        if projections(formula) == projections(other):
            continue
        dag = nnf2trace.compile(other, verify=False)
        with pytest.raises(nnf2trace.WrongDag) as caught:
            nnf2trace.certify(formula, dag, verbose=said.append)
        witness, (_, names_one, rest) = (
            caught.value.assignment,
            str(caught.value).partition("falsifies clause "),
        )
        assert (witness in projections(formula)) != values(dag, witness, Clock())[-1]
        if names_one:
            clauses_named += 1
            assert set(witness).isdisjoint(formula.clauses[int(rest.split(",")[0]) - 1])
    assert clauses_named > 5 and sum(RETRIED in line for line in said) > 10


def test_a_dag_that_preprocessing_made_small_is_certified_along_it():
    """Subsumed clauses tie 30 independent ones together. The DAG has those apart, and the given formula has not."""
    random, said = Random(0), []
    needed = [(x, x + 1, x + 2) for x in range(1, 91, 3)]
    ties = [(*own, *(-random.choice(other) for other in random.sample(needed, 3))) for own in needed * 10]
    formula = nnf2trace.Formula(90, needed + ties)
    result = nnf2trace.certify(formula, nnf2trace.compile(formula), timeout=60, verbose=said.append)
    assert (result.count, result.dag) == (7**30, "proved") and any(RETRIED in line for line in said)
