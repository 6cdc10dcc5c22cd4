"""Several jobs: the head start that cubes share, cubes that are cut again, and independent parts."""

import time
from dataclasses import replace
from math import factorial
from pathlib import Path

import pytest

import generate
import nnf2trace
from instances import brute_force, random_problem
from nnf2trace import Formula, read_formula
from nnf2trace.certifying import cubes, parallel
from nnf2trace.certifying.cluster import crew
from nnf2trace.certifying.cutting import Cutter
from nnf2trace.certifying.scout import scouted
from nnf2trace.core.count import Count
from nnf2trace.core.independence import independent_parts
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.strategies import Preprocessed
from support import plan_of, text

QUEENS = read_formula(text(generate.queens(7)))


@pytest.fixture
def preprocessed(monkeypatch):
    monkeypatch.setattr(Preprocessed, "wait", lambda *_: 0)
    monkeypatch.setattr(Preprocessed, "beats", lambda *_: True)
    monkeypatch.setattr(Preprocessed, "trial", 0)


def side_by_side(*formulas):
    clauses, weights, shown, n = [], {}, set(), 0
    for formula in formulas:
        moved = {s * x: s * (x + n) for x in range(1, formula.variables + 1) for s in (1, -1)}
        clauses += [tuple(map(moved.get, clause)) for clause in formula.clauses]
        weights |= {moved[x]: weight for x, weight in (formula.weights or {}).items()}
        shown |= set(map(moved.get, formula.shown_variables()))
        n += formula.variables
    return Formula(n, clauses, weights or None, shown=None if len(shown) == n else frozenset(shown))


def test_the_steps_of_one_search_hold_under_each_cube(preprocessed):
    shared = 0
    for seed in range(300):
        formula = random_problem(seed, 10)
        plan = plan_of(formula)
        scouting, _ = scouted(plan, Clock())
        counts = []
        for cube in Cutter(scouting, Clock()).cut((), 3):
            start = scouting.head_start(cube)
            shared += bool(cube and start.reduction)
            options = plan.options._replace(head_start=start)
            counts.append(cubes.conquer(Clock(), Question(formula, cube), options, None).bounds)
        assert Count.total(counts).count == brute_force(formula)
    assert shared > 30


def test_a_cube_of_a_variable_that_the_steps_hid_begins_anew(preprocessed):
    grid = read_formula(text(generate.pigeons(4)))
    top = grid.variables + 1
    formula = Formula(top, [*grid.clauses, (-top, 1), (-top, 10), (top, -1, -10)])
    assert scouted(plan_of(formula), Clock())[0].head_start((top,)) is None
    Path("shards").mkdir()
    header = f"p shards 1 {formula.fingerprint(with_weights=False)}"
    Path("shards/manifest").write_text(f"{header}\nshard low -{top} 0\nshard high {top} 0\n")
    assert nnf2trace.certify(formula, output="shards").count == factorial(8) // factorial(4)


def slowed(monkeypatch, is_slow):
    conquer = cubes.conquer

    def slowly(clock, question, *rest):
        while is_slow(question):
            time.sleep(0.01)
        return conquer(clock, question, *rest)

    monkeypatch.setattr(cubes, "conquer", slowly)
    monkeypatch.setattr(crew, "_LONG_SECONDS", 0)


def listed():
    return [line.split()[1:-1] for line in Path("shards/manifest").read_text().splitlines()[1:]]


@pytest.mark.parametrize("parts_win", [True, False])
def test_a_cube_that_runs_long_is_cut_again_and_the_folder_keeps_whichever_ends_first(monkeypatch, parts_win):
    assert nnf2trace.certify(QUEENS, output="shards", jobs=2).count == 40
    before = listed()
    file, *cube = before[0]
    cube, said = tuple(map(int, cube)), []
    Path("shards", file).unlink()

    def is_slow(question):
        is_whole = question.assumed == cube
        return is_whole if parts_win else not (is_whole and Path("cut").exists())

    def hear(line):
        said.append(line)
        if "runs long" in line:
            Path("cut").touch()

    slowed(monkeypatch, is_slow)
    assert nnf2trace.certify(QUEENS, output="shards", jobs=2, verbose=hear).count == 40
    assert any("runs long" in line for line in said)
    assert (listed() != before) == parts_win
    assert {path.name for path in Path("shards").iterdir()} == {"manifest", *(own[0] for own in listed())}
    assert nnf2trace.check(QUEENS, "shards", plain=True).count == 40


def test_the_counts_of_independent_parts_multiply():
    several = 0
    for seed in range(200):
        formula = side_by_side(*(random_problem(seed + 1000 * i, 4) for i in range(3)))
        parts = independent_parts(formula, 2, 2, Clock())
        several += len(parts) > 1
        assert len(parts) <= 3 and sum(part.variables for part in parts) == formula.variables
        total = 1
        for part in parts:
            total *= brute_force(part)
        assert total == brute_force(formula)
    assert several > 30


def test_independent_parts_go_to_the_workers():
    said = []
    formula = side_by_side(QUEENS, QUEENS, Formula(2, [(1, 2)]))
    result = nnf2trace.certify(formula, jobs=2, verbose=said.append)
    assert (result.count, result.verified) == (40 * 40 * 3, True)
    assert any("3 independent parts" in line for line in said)
    assert nnf2trace.certify(replace(formula, clauses=[*formula.clauses, ()]), jobs=2).count == 0


def test_all_workers_take_over_the_last_part(monkeypatch):
    pigeons = read_formula(text(generate.pigeons(5)))
    slowed(
        monkeypatch, lambda question: question.formula.variables == pigeons.variables and not question.assumed
    )
    monkeypatch.setattr(parallel, "_CHEAP_SECONDS", 600)
    count = nnf2trace.certify(side_by_side(QUEENS, pigeons), jobs=2).count
    assert count == 40 * factorial(10) // factorial(5)


def test_a_part_that_is_too_hard_gives_bounds():
    hard, count = read_formula(text(generate.pigeons(12))), factorial(24) // factorial(12)
    result = nnf2trace.certify(side_by_side(hard, QUEENS, hard), jobs=3, timeout=1)
    assert result.verified and result.lower <= 40 * count**2 < result.upper
