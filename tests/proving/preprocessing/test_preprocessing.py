import io
import itertools
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from random import Random

import pytest

import nnf2trace
from instances import brute_force, projections, random_problem, random_weights
from nnf2trace import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.proving.preprocessing.backbone import find_backbone
from nnf2trace.proving.preprocessing.blocked_clauses import erase_blocked
from nnf2trace.proving.preprocessing.definitions import show_defined, show_gates
from nnf2trace.proving.preprocessing.elimination import Growth, eliminate, eliminate_by_padoa
from nnf2trace.proving.preprocessing.equivalences import probe, substitute, sweep
from nnf2trace.proving.preprocessing.schedule import preprocess
from nnf2trace.proving.preprocessing.sparsification import sparsify
from nnf2trace.proving.preprocessing.state import State
from nnf2trace.proving.preprocessing.subsumption import subsume
from nnf2trace.proving.preprocessing.vivification import vivify

LAVISH = Growth(clauses=50, literals=500, length=20)
TECHNIQUES = {
    technique.__name__: technique
    for technique in (
        *(find_backbone, substitute, probe, sweep, subsume, vivify, sparsify),
        *(show_gates, show_defined, erase_blocked, eliminate, eliminate_by_padoa),
    )
} | {"eliminate_lavishly": partial(eliminate, growth=LAVISH)}


def gate(x, inputs, function):
    """A clause for each row of the truth table."""
    return [
        (*(-y if bit else y for y, bit in zip(inputs, row, strict=True)), x if function(row) else -x)
        for row in product((0, 1), repeat=len(inputs))
    ]


def parity(row):
    return sum(row) % 2


def circuit(seed, n):
    """Gates of any function, some of them twice, with constraints, and at times weights and hidden variables."""
    random, clauses, gates = Random(seed), [], []
    for x in range(4, n + 1):
        inputs = random.sample(range(max(1, x - 7), x), random.choice((2, 2, 3)))
        table = {row: random.random() < 0.5 for row in product((0, 1), repeat=len(inputs))}
        gates.append((inputs, random.choice((parity, all, table.get))))
        if random.random() < 0.8:
            clauses += gate(random.choice((x, -x)), *random.choice(gates[-2:]))
    for _ in range(random.randint(0, n)):
        clauses.append(
            tuple(random.choice((x, -x)) for x in random.sample(range(1, n + 1), random.choice((2, 3, 4))))
        )
    random.shuffle(clauses)
    weights = random_weights(seed, n)
    weights |= {-x: weights[x] for x in range(1, n + 1) if random.random() < 0.8}
    shown = frozenset(random.sample(range(1, n + 1), random.randint(0, n)))
    return Formula(n, clauses, random.choice((None, weights)), shown=random.choice((None, shown)))


def problem(seed):
    return circuit(seed, 8) if seed % 2 else random_problem(seed, 8)


def reduced(formula, techniques, effort=1):
    out = io.BytesIO()
    state = State(formula, out.write, Clock(), effort)
    for technique in techniques:
        technique(state)
    return state.finish(), out.getvalue().decode()


def check_steps(formula, reduction, steps, plain):
    """Ends the steps as a trace that erases and adds again each clause that is said to be left, under its number."""
    left, number = reduction.formula, reduction.next_number
    lines = [f"p mice+ 2 {formula.variables} {len(formula.clauses)}", steps]
    for new, (old, clause) in enumerate(zip(reduction.numbers, left.clauses, strict=True), number):
        lines += [f"a {new} {' '.join(map(str, clause))} 0 {old} 0", f"e {old} {new} 0"]
    # The root leaves free all that is in no such clause, which fails if any other clause is left.
    units = {abs(clause[0]): new for new, clause in enumerate(left.clauses, number) if len(clause) == 1}
    seeds = {abs(x) for clause in left.clauses if len(clause) > 1 for x in clause}
    shown = set(range(1, left.variables + 1) if left.shown is None else left.shown) - set(units)
    if () in left.clauses:
        lines += [f"z {number + left.clauses.index(())}", "s 0 0"]
    else:
        lines += [f"b {int(bool(seeds))} {' '.join(map(str, units.values()))} 0"]
        lines += [f"u {' '.join(map(str, seeds))} 0 0"] * bool(seeds)
        lines += [f"s {0 if seeds else 2 ** len(shown)} {2 ** len(shown)}"]
    positive = formula.weights and {x: abs(weight) for x, weight in formula.weights.items()}
    nnf2trace.check(replace(formula, weights=positive), io.StringIO("\n".join(lines) + "\n"), plain=plain)


def assert_sound(formula, reduction, steps):
    left = reduction.formula
    assert reduction.factor * brute_force(left) == brute_force(formula)
    if formula.weights is not None:
        assert brute_force(replace(left, weights=None)) == brute_force(replace(formula, weights=None))
    assert formula.shown is not None or left.shown is None
    assert (formula.weights is None) == (left.weights is None)
    for plain in (False, True):
        check_steps(formula, reduction, steps, plain)


@pytest.mark.parametrize("name", TECHNIQUES)
def test_each_technique_keeps_the_count_and_proves_it(name):
    changed = 0
    for seed in range(40):
        formula = problem(seed)
        reduction, steps = reduced(formula, [TECHNIQUES[name]])
        assert_sound(formula, reduction, steps)
        changed += steps != reduced(formula, [])[1]
    assert changed >= 3


def test_for_queries_the_models_on_the_shown_variables_stay():
    kinds = Counter()
    for seed in range(60):
        formula, out = problem(seed), io.BytesIO()
        reduction = preprocess(formula, out.write, Clock(), keeps_shown=True)
        steps = out.getvalue().decode()
        kinds.update(line.split()[0] for line in steps.splitlines())
        assert_sound(formula, reduction, steps)
        assert projections(replace(reduction.formula, shown=formula.shown)) == projections(formula)
    assert {"a", "e", "re"} <= set(kinds) and {"h", "hu", "he", "v"}.isdisjoint(kinds)


def test_so_do_techniques_in_any_order_with_any_budget():
    for seed in range(100, 250):
        formula, random = problem(seed), Random(seed)
        techniques = random.choices(list(TECHNIQUES.values()), k=random.randint(2, 8))
        assert_sound(formula, *reduced(formula, techniques, random.choice((1, 1, 3e-5, 3e-6))))


def test_so_does_the_schedule_and_with_no_proof_it_does_the_same():
    for seed in range(300, 400):
        formula, out = problem(seed), io.BytesIO()
        reduction = preprocess(formula, out.write, Clock())
        assert_sound(formula, reduction, out.getvalue().decode())
        silent = preprocess(formula, None, Clock())
        assert (silent.formula, silent.factor) == (reduction.formula, reduction.factor)


def test_the_checker_accepts_the_steps_on_formulas_beyond_brute_force():
    kinds = Counter()
    for seed in range(150):
        formula, random = circuit(seed, 50), Random(seed)
        reduction, steps = reduced(formula, random.choices(list(TECHNIQUES.values()), k=10))
        check_steps(formula, reduction, steps, plain=seed % 10 == 0)
        kinds.update(line.split()[0] for line in steps.splitlines())
        if reduction.model and () not in reduction.formula.clauses:
            units = [clause[0] for clause in reduction.formula.clauses if len(clause) == 1]
            assert reduction.formula.satisfied_by([*reduction.model, *units])
    assert set(kinds) == {"l", "t", "q", "a", "e", "ra", "re", "h", "v", "hu", "he", "fl"}


def constraints(reduction):
    return sorted(clause for clause in reduction.formula.clauses if len(clause) != 1)


def test_a_circuit_without_constraints_is_gone():
    clauses = [clause for x in range(4, 500) for clause in gate(x, (x - 1, x - 3), (parity, all, any)[x % 3])]
    left = preprocess(Formula(499, clauses), None, Clock()).formula
    assert len(left.clauses) == 496 and all(len(clause) == 1 for clause in left.clauses)


def test_so_is_one_whose_gates_could_be_strengthened():
    random, clauses = Random(0), []
    for x in range(31, 3001):
        a, b = (random.choice((y, -y)) for y in random.sample(range(x - 30, x), 2))
        clauses += [(-x, a), (-x, b), (x, -a, -b)]
    assert constraints(preprocess(Formula(3000, clauses), None, Clock())) == []


def test_a_defined_variable_stays_only_if_its_weights_differ():
    clauses, third = gate(3, (1, 2), all), Fraction(1, 3)
    even = preprocess(Formula(3, clauses, {3: third, -3: third}), None, Clock())
    assert (constraints(even), even.factor, even.formula.weights) == ([], third, {})
    assert constraints(preprocess(Formula(3, clauses, {3: third}), None, Clock()))


def test_padoas_test_finds_a_definition_that_is_no_gate():
    # 1 is "not 2 and not 3", but only the last two clauses say that 4 or 5 then holds.
    formula = Formula(5, [(-1, -2), (-1, -3), (1, -4, 2, 3), (1, -5, 2, 3), (4, 5, 2), (4, 5, 3)])
    assert "\nh 1 " not in reduced(formula, [eliminate])[1]
    assert "\nh 1 " in reduced(formula, [eliminate_by_padoa])[1]


def test_a_projection_whose_hidden_variables_are_defined_becomes_a_plain_count():
    clauses = [*gate(4, (1, 2), parity), *gate(5, (4, 3), parity), (4, 5, 1), (-4, -5, 3)]
    assert reduced(Formula(5, clauses, shown=frozenset({1, 2, 3})), [show_defined])[0].formula.shown is None


def pigeons(holes):
    rows = [range(holes * i + 1, holes * i + holes + 1) for i in range(holes + 1)]
    apart = [(-x, -y) for column in zip(*rows, strict=True) for x, y in combinations(column, 2)]
    return Formula(holes * (holes + 1), [*map(tuple, rows), *apart])


def test_an_unsatisfiable_formula_ends_with_an_empty_clause():
    for formula in (pigeons(5), Formula(1, [(1,), (-1,)]), Formula(2, [(1, 2), ()])):
        out = io.BytesIO()
        reduction = preprocess(formula, out.write, Clock())
        assert () in reduction.formula.clauses
        check_steps(formula, reduction, out.getvalue().decode(), plain=False)


def test_it_stops_with_a_valid_result_when_the_clock_winds_up():
    looks = itertools.count(1)
    clock = Clock(Deadline.after(None).until(math.inf, wind_up=10**6), hurried=lambda: next(looks) > 2)
    formula, out = pigeons(12), io.BytesIO()
    reduction = preprocess(formula, out.write, clock, effort=1e9)
    assert next(looks) <= 10
    check_steps(formula, reduction, out.getvalue().decode(), plain=False)
