import io
from random import Random

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force, models, random_formula, satisfies
from mutate import FORMATS, kernelized, mutant
from nnf2trace import InputError, WrongDag
from nnf2trace.core import sat
from nnf2trace.proving.search import refutation
from support import CASES, d4_models, d4solver_dag, formulas, judged, needs_shared, save, seeds, text, written


@settings(max_examples=60)
@given(formulas(12))
def test_d4solvers_dags_certify_the_brute_force_count(formula):
    dag, expected = d4solver_dag(formula), brute_force(formula)
    for format in FORMATS:
        proof = written(nnf2trace.translate, formula, text(dag), format=format)
        for plain in (False, True):
            assert nnf2trace.check(formula, text(proof), plain=plain, strict=True).count == expected


@settings(max_examples=120)
@given(seeds)
def test_a_mutated_dag_is_refused_or_has_the_formulas_models(seed):
    formula, random = random_formula(seed, 7), Random(seed)
    dag, expected = d4solver_dag(formula).strip(), models(formula)
    for _ in range(10):
        changed = mutant(dag, random)
        try:
            nnf2trace.translate(formula, text(changed), format=random.choice(FORMATS))
        except InputError:
            continue
        except WrongDag as fault:
            if (witness := fault.assignment) is None:
                assert "exactly the formula's models" in fault.message
                assert "it has variable" in fault.message or d4_models(changed, formula.variables) == expected
            elif "twice" in fault.message:  # test_judging.py counts how often
                assert witness in expected & d4_models(changed, formula.variables)
            elif len(witness) == formula.variables:  # else the DAG has a variable that the formula lacks
                assert witness in expected ^ d4_models(changed, formula.variables)
        else:
            assert d4_models(changed, formula.variables) == expected


@settings(max_examples=150)
@given(seeds)
def test_the_ccdd_of_another_formula_is_refused_with_an_assignment(seed):
    formula = random_formula(seed, 7)
    random = Random(seed)
    other = nnf2trace.Formula(formula.variables, [c for c in formula.clauses if random.random() < 0.85])
    formula, other = random.sample([formula, other], 2)
    dag = kernelized(other, random)
    if "?" in dag:
        return
    for format in ("mice", "mice+"):
        if models(other) == models(formula):
            assert nnf2trace.certify(formula, text(dag), format=format).count == brute_force(formula)
            continue
        with pytest.raises(WrongDag) as raised:
            nnf2trace.translate(formula, text(dag), format=format)
        assignment = raised.value.assignment
        assert satisfies(assignment, formula.clauses) != satisfies(assignment, other.clauses)


def test_a_second_node_for_a_proved_component_is_examined_too():
    good, bad = "3 2 2 0|3 2 -2 3 0", "4 2 2 0|4 2 -2 -3 0"
    dag = f"o 1 0|t 2 0|o 3 0|o 4 0|{good}|{bad}|1 3 -1 0|1 4 1 0"
    with pytest.raises(WrongDag, match="node 4") as raised:
        nnf2trace.translate([[2, 3], [1, 2, 3], [-1, 2, 3]], text(dag), format="mice+")
    assert raised.value.line == 4


@pytest.mark.parametrize("format", FORMATS)
def test_a_dag_3000_decisions_deep(format):
    depth = 3001 if format.startswith("mice") else 1200  # the guards of a single long clause are long too
    result = nnf2trace.certify(text(generate.clause(depth)), text(generate.clause_dag(depth)), format=format)
    assert result.count == 2**depth - 1


@pytest.mark.parametrize("format", FORMATS)
def test_hard_refutations_go_to_python_sat(format, monkeypatch):
    calls, lemmas = [], sat.propose_refutation
    monkeypatch.setattr(refutation, "NATIVE_CONFLICTS", 5)
    monkeypatch.setattr(sat, "propose_refutation", lambda *arguments: calls.append(1) or lemmas(*arguments))
    pigeons = nnf2trace.read_formula(text(generate.pigeons(6, 5)))
    assert nnf2trace.certify(pigeons, text("f 1 0"), format=format).count == 0
    unless = nnf2trace.Formula(31, [(*clause, 31) for clause in pigeons.clauses])
    assert nnf2trace.certify(unless, text("o 1 0|t 2 0|1 2 31 0"), format=format).count == 2**30
    assert len(calls) == 2


@settings(max_examples=150)
@given(seeds)
def test_partial_ccdds_prove_bounds_and_complete_to_the_count(seed):
    formula = random_formula(seed, 7)
    dag, expected = kernelized(formula, Random(seed)), brute_force(formula)
    stated, proved = nnf2trace.stats(text(dag)), nnf2trace.certify(formula, text(dag))
    assert stated.lower <= proved.lower <= expected <= proved.upper <= stated.upper
    assert nnf2trace.certify(formula, text(dag), complete=True, format=FORMATS[seed % 4]).count == expected


@pytest.mark.parametrize(
    "clauses, dag, bounds",
    [
        ([[1, 2], [3, 4]], "p pccdd 4 3|0 ?|1 N 3 2|2 V 1 0 1", (6, 14)),  # a decision above two pieces
        ([[1, 2], [1, -2]], "p pccdd 2 3|0 ?|1 T|2 V 1 0 1", (2, 2)),  # an unknown leaf with no model
        ([[1, 2], [3, 4]], "p pccdd 4 3|0 N 3 2|1 N 3 2|2 D 0 1", (9, 9)),
        ([[1, 2], [3, 4]], "p pccdd 4 5|0 ?|1 T|2 L 2|3 V 1 2 1|4 D 3 0", (0, 12)),
        ([[1, 2], [1, -2], [-1, 2], [-1, -2]], "p pccdd 2 1|0 N 0 0", (0, 0)),
    ],
)
def test_leaves_stand_for_the_clauses_that_no_other_node_speaks_of(clauses, dag, bounds):
    result = nnf2trace.certify(clauses, text(dag))
    assert (result.lower, result.upper) == bounds


def test_a_known_leaf_with_a_wrong_number():
    dag = (CASES / "dags/paper.pccdd").read_text().replace("N 96", "N 95")
    with pytest.raises(WrongDag, match="node 1: the known count is wrong") as raised:
        nnf2trace.translate(CASES / "dags/paper.cnf", io.StringIO(dag))
    assert raised.value.line == 3


def test_standard_mice_cannot_state_bounds():
    with pytest.raises(InputError, match="mice cannot prove bounds"):
        nnf2trace.translate(CASES / "dags/paper.cnf", CASES / "dags/paper.pccdd", format="mice")


@needs_shared
def test_the_judge_counts_the_papers_completed_ccdd():
    nnf2trace.translate(CASES / "dags/paper.cnf", CASES / "dags/paper.pccdd", "trace", complete=True)
    assert judged(CASES / "dags/paper.cnf", "trace") == 55


@needs_shared
@pytest.mark.parametrize("seed", range(12))
def test_the_judge_accepts_each_engine_and_unfolded_kernels(seed):
    formula = random_formula(seed)
    for engine in ("search", "enumerate", "dp"):
        nnf2trace.count(formula, engine=engine, trace="trace")
        assert judged(save(formula), "trace") == brute_force(formula)
    nnf2trace.translate(formula, text(kernelized(formula, Random(seed))), "trace", complete=True)
    assert judged(save(formula), "trace") == brute_force(formula)


def test_the_result_is_weighted_unless_told_otherwise():
    formula, dag = "p cnf 2 1|1 2 0|c p weight 1 0.5 0", CASES / "spellings/or.nnf"
    assert nnf2trace.translate(text(formula), dag).count == 1.5
    assert nnf2trace.translate(text(formula), dag, unweighted=True).count == 3
