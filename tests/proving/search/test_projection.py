"""The walk on projected formulas, against brute force."""

import io
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import generate
import nnf2trace
from instances import brute_force, projections, random_formula, random_problem
from nnf2trace import Formula, InputError, WrongDag, check, read_dag
from nnf2trace.certifying.cutting import Cutter
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.head_start import Scouting
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.prover import prove
from nnf2trace.proving.strategies import Steering
from nnf2trace.proving.writers.writer import Subject
from support import d4solver_dag, plan_of, text, wound_up


def projected(seed, most_variables=10):
    formula = random_problem(seed, most_variables)
    return (
        replace(formula, shown=frozenset(range(1, formula.variables + 1)))
        if formula.shown is None
        else formula
    )


def proof_of(formula, dag=None, clock=None):
    out = io.BytesIO()
    prove(plan_of(formula, dag, preprocess=False), out.write, clock or Clock())
    return out.getvalue().decode()


def verdicts(formula, proof):
    return [check(formula, text(proof), plain=plain, strict=True) for plain in (False, True)]


def assert_proves_the_count(formula, proof):
    assert [verdict.count for verdict in verdicts(formula, proof)] == [brute_force(formula)] * 2


def d4solver_projection(formula):
    py_d4 = pytest.importorskip("py_d4")
    show = " ".join(map(str, ["c p show", *sorted(formula.shown), 0]))
    Path("f.cnf").write_text(f"{generate.dimacs(formula.variables, formula.clauses)}{show}\n")
    return py_d4.Solver("f.cnf").compile().getNNFString()


def decision_tree(cubes):
    """In d4's format, with a leaf for each cube: a DAG that owes nothing to the product or to d4."""
    lines, nodes = ["o 1 0", "t 2 0"], {(): 1}
    for cube in sorted(cubes):
        for size in range(1, len(cube) + 1):
            if cube[:size] not in nodes:
                nodes[cube[:size]] = len(nodes) + 2
                lines += [
                    f"o {len(nodes) + 1} 0",
                    f"{nodes[cube[: size - 1]]} {len(nodes) + 1} {cube[size - 1]} 0",
                ]
        lines.append(f"{nodes[cube]} 2 0")
    return "\n".join(lines) if cubes else "f 1 0"


def test_the_search_counts_and_proves_projections():
    kinds = set()
    for seed in range(250):
        formula = projected(seed)
        assert nnf2trace.count(formula, preprocess=False).count == brute_force(formula)
        proof = proof_of(formula)
        assert_proves_the_count(formula, proof)
        kinds |= {line.split()[0] for line in proof.splitlines()}
    assert kinds >= {"b", "o", "d", "u", "z"}


def circuit(seed):
    """Gates over a few inputs, of which any wires are shown: large enough for lemmas and long chains of drops."""
    random = Random(seed)
    inputs, clauses = random.randint(12, 20), []
    last = inputs + random.randint(30, 70)

    def literals(first, end, number):
        return [random.choice((1, -1)) * x for x in random.sample(range(first, end), number)]

    for gate in range(inputs + 1, last + 1):
        a, b = literals(max(1, gate - 25), gate, 2)
        conjunction, loose = [(-gate, a), (-gate, b), (gate, -a, -b)], [(-gate, a, b), (gate, -a)]
        clauses += random.choices([conjunction, xor(gate, a, b), loose], weights=[3, 1, 1])[0]
    clauses += [tuple(literals(1, last + 1, 3)) for _ in range(random.randint(0, 8))]
    shown = random.sample(range(1, last + 1), random.randint(6, last // 2))
    return Formula(last, clauses, shown=frozenset(shown))


def test_a_search_with_no_proof_counts_circuits_as_the_checker_does():
    """A dropped clause may imply a hidden literal that the solver's last model lacks."""
    for seed in range(450, 600):
        formula = circuit(seed)
        counted = nnf2trace.count(formula, preprocess=False)
        assert counted.count == check(formula, text(proof_of(formula))).count


def test_a_compiled_dag_is_over_the_shown_variables_and_certifies():
    for seed in range(120):
        formula = projected(seed)
        dag = nnf2trace.compile(formula, to="ccdd" if seed % 2 else "d4")
        assert {abs(x) for x in [*dag.flat.literals, *dag.flat.own]} <= formula.shown
        assert_proves_the_count(formula, proof_of(formula, dag))


def test_a_kernel_keeps_a_shown_representative():
    kernels = 0
    for seed in range(40):
        random, base = Random(seed), random_formula(seed, 7)
        n = base.variables
        # Three copies of each variable are enough for a kernel; the count is that of the variables with a shown copy.
        ties = [(s * x, -s * (x + n)) for x in range(1, 3 * n + 1) for s in (1, -1)]
        shown = frozenset(x for x in range(1, 4 * n + 1) if random.random() < 0.5)
        formula = Formula(4 * n, [*base.clauses, *ties], shown=shown)
        expected = brute_force(replace(base, shown=frozenset((x - 1) % n + 1 for x in shown)))
        searched = proof_of(formula)
        kernels += "\nk " in searched
        for proof in (searched, proof_of(formula, nnf2trace.compile(formula, to="ccdd"))):
            assert [verdict.count for verdict in verdicts(formula, proof)] == [expected] * 2
    assert kernels


def test_d4solvers_projected_dags_are_certified():
    for seed in range(40):
        formula = projected(seed)
        if formula.shown:  # d4solver reads an empty list as no projection
            assert_proves_the_count(formula, proof_of(formula, read_dag(text(d4solver_projection(formula)))))


def test_the_dag_of_other_projections_is_refused_with_an_assignment():
    outcomes = set()
    for seed in range(400):
        formula, random = projected(seed, 8), Random(seed)
        other = replace(formula, clauses=[c for c in formula.clauses if random.random() < 0.8])
        formula, other = random.sample([formula, other], 2)
        tree = decision_tree(projections(other))
        dag = nnf2trace.compile(other) if seed % 2 else read_dag(text(tree))
        difference = projections(formula) ^ projections(other)
        if not difference:
            assert_proves_the_count(formula, proof_of(formula, dag))
            continue
        with pytest.raises(WrongDag) as raised:
            proof_of(formula, dag)
        assert raised.value.assignment in difference
        is_lost = raised.value.assignment in projections(formula)
        assert ("the DAG has not" if is_lost else "extends to none") in str(raised.value)
        outcomes.add(is_lost)
    assert outcomes == {False, True}


def test_true_is_held_against_hidden_clauses_that_are_not_blocked():
    """The clauses on 2 and 3 have a model only if 1 holds, which propagation does not see."""
    square = [(1, a, b) for a in (2, -2) for b in (3, -3)]
    true = read_dag(text("t 1 0"))
    with pytest.raises(WrongDag, match="extends to none") as raised:
        proof_of(Formula(3, square, shown=frozenset({1})), true)
    assert raised.value.assignment == (-1,)
    parity = Formula(4, [*xor(1, 2, 3), *xor(2, 3, 4), (1, 2, 4)], shown=frozenset({1}))
    assert_proves_the_count(parity, proof_of(parity, true))


def xor(x, y, z):
    return [(a * x, b * y, a * b * z) for a in (1, -1) for b in (1, -1)]


def test_a_dag_of_all_variables_is_refused():
    formula = Formula(3, [(1, 2), (-2, 3)])
    dag = read_dag(text(d4solver_dag(formula)))
    with pytest.raises(InputError, match=r"hidden variable 2.*--unprojected"):
        proof_of(replace(formula, shown=frozenset({1, 3})), dag)


@pytest.mark.parametrize("format", ["mice", "cpog"])
def test_a_format_that_cannot_project_names_one_that_can(format):
    with pytest.raises(InputError, match=rf"{format} cannot prove a projected count; use --format mice\+"):
        plan_of(Formula(2, [(1, 2)], shown=frozenset({1})), format=format)


def test_a_search_that_winds_up_proves_bounds():
    loose = 0
    for seed in range(80):
        formula, clock = replace(projected(seed), weights=None), wound_up()
        for verdict in verdicts(formula, proof_of(formula, clock=clock)):
            assert verdict.lower <= brute_force(formula) <= verdict.upper <= 2 ** len(formula.shown)
            loose += verdict.lower < verdict.upper
    assert loose


def test_cubes_are_cut_on_shown_variables():
    for seed in range(100):
        formula = projected(seed)
        cubes = Cutter(Scouting(Subject(plan_of(formula)), Steering()), Clock()).cut((), 4)
        assert {abs(x) for cube in cubes for x in cube} <= formula.shown
        assert sum(brute_force(formula.under(cube)) for cube in cubes) == brute_force(formula)


def test_clauses_are_dropped_also_where_only_preprocessing_hid_a_variable():
    formula, proof = Formula(3, [(1, 2), (2, 3)]), io.BytesIO()
    hiding = replace(Reduction.none(formula), formula=replace(formula, shown=frozenset({1, 2})))
    Attempt(Subject(plan_of(formula), hiding), proof.write, Clock()).finish()
    assert b"\no " in proof.getvalue()
