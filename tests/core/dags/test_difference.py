from dataclasses import replace
from random import Random

import pytest

import generate
import nnf2trace
from instances import assignments, projections, random_formula
from nnf2trace import Formula, WrongDag
from nnf2trace.core.dags import difference
from support import CASES, d4_models, text


def tangled(formula, random):
    """The formula's clauses as a circuit in d4's format, perhaps with a literal changed. It shares a variable."""
    shown = list(formula.shown_variables())
    rows = sorted(set(assignments(formula.variables)))
    rows = {tuple(x for x in row if abs(x) in shown) for row in rows} - projections(formula)
    clauses = [[-x for x in row] for row in sorted(rows)]
    if clauses and random.random() < 0.3:
        clauses.pop(random.randrange(len(clauses)))
    if random.random() < 0.3:
        clauses.append([random.choice([x, -x]) for x in shown])
    clauses = [[shown[0], -shown[0]]] * 2 + clauses
    lines = ["a 1 0", "t 2 0", "o 3 0", f"3 2 {shown[0]} {-shown[0]} 0", "o 4 0", "4 3 0", "4 2 0", "1 4 0"]
    for name, clause in enumerate(clauses, 5):
        lines += [f"o {name} 0", f"1 {name} 0", *(f"{name} 2 {x} 0" for x in clause)]
    return "\n".join(lines)


@pytest.mark.parametrize("projected", [False, True])
def test_a_dag_that_is_not_decomposable_gets_a_witness_exactly_if_there_is_one(projected):
    seen = set()
    for seed in range(120):
        formula, random = random_formula(seed, 6), Random(seed)
        if not formula.variables:
            continue
        if projected:
            shown = random.sample(range(1, formula.variables + 1), (formula.variables + 1) // 2)
            formula = replace(formula, shown=frozenset(shown))
        dag = tangled(formula, random)
        own = {tuple(filter(formula.shows, row)) for row in d4_models(dag, formula.variables)}
        with pytest.raises(WrongDag, match="not decomposable") as raised:
            nnf2trace.certify(formula, text(dag))
        fault = raised.value
        if fault.assignment is None:
            assert own == projections(formula) and "exactly the formula's models" in fault.message
        else:
            assert fault.assignment in own ^ projections(formula)
            assert ("the DAG has this model" in fault.message) == (fault.assignment in own)
        seen.add(None if fault.assignment is None else fault.assignment in own)
    assert seen == {None, True, False}


def test_a_variable_that_the_formula_lacks_is_in_the_witness():
    with pytest.raises(WrongDag, match="variable 9, and the formula has 2; the formula has this") as raised:
        nnf2trace.certify(*(CASES / f"wrong/variable-out-of-range.{kind}" for kind in ("cnf", "nnf")))
    assert raised.value.assignment == (-1, 2, -9)


@pytest.mark.parametrize("timeout, seconds", [(None, 0.1), (0.5, 100)])
def test_a_hard_search_gives_up_and_the_dag_stays_refuted(timeout, seconds, monkeypatch):
    monkeypatch.setattr(difference, "SECONDS", seconds)
    with pytest.raises(WrongDag, match=r"share a variable, 1; the search .* gave up") as raised:
        nnf2trace.certify(text(generate.pigeons(14, 13)), text("o 1 0|t 2 0|1 2 1 -1 0"), timeout=timeout)
    assert raised.value.assignment is None


def test_a_partial_dag_gets_a_witness_that_holds_whatever_its_leaves_stand_for():
    with pytest.raises(WrongDag, match="falsifies clause 1") as raised:
        nnf2trace.certify([[1, 2]], text("p pccdd 2 3|0 ?|1 T|2 V 1 1 0"))
    assert raised.value.assignment == (-1, -2)
    with pytest.raises(WrongDag, match=r"known count is wrong.*leaves do not say"):
        nnf2trace.certify([[1, 2]], text("p pccdd 2 1|0 N 1 2"))


def test_stats_with_a_formula_gives_the_witness_too():
    with pytest.raises(WrongDag, match=r"not decomposable.*the DAG has not") as raised:
        nnf2trace.stats(text("o 1 0|t 2 0|1 2 1 -1 0"), formula=Formula(1, [(1,)]))
    assert raised.value.assignment == (1,)
