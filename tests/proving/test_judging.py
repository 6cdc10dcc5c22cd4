"""Circuits that are not made of decisions, and BDDs, through every command."""

import json
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import circuit_files
import generate
import nnf2trace
from instances import brute_force, models, projections, random_assumptions, random_formula, random_problem
from mutate_circuits import tried
from nnf2trace import Formula, InputError, OutOfTime, WrongDag
from nnf2trace.cli.main import main
from nnf2trace.core.dags import determinism
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import discard
from nnf2trace.proving import rehearsal
from nnf2trace.proving.prover import prove
from support import SAMPLES, d4_models, plan_of, text, wound_up, written

FORMULA, SDD, BDD = (SAMPLES / f"bicycle.{suffix}" for suffix in ("cnf", "sdd", "dddmp"))
THREE_ARMS = "o 1 0|t 2 0|1 2 1 2 0|1 2 1 -2 0|1 2 -1 2 0"
each_format = pytest.mark.parametrize("format", circuit_files.MAKERS)


def made(format, formula, seed):
    return circuit_files.MAKERS[format](formula, Random(seed))


def test_each_verdict_on_a_mutant_is_that_of_brute_force():
    verdicts = {tried(seed)[1] for seed in range(400)}
    assert verdicts == {"proved", "tested", "adds", "lacks", "counts twice", "not decomposable"}


@each_format
def test_weights_projection_and_assumptions(format):
    for seed in range(25):
        formula = random_problem(seed, 7)
        circuit, assumed = made(format, formula, seed), random_assumptions(seed, formula)
        assert nnf2trace.translate(formula, text(circuit), "proof").count == brute_force(formula)
        assert nnf2trace.check(formula, "proof").count == brute_force(formula)
        result = nnf2trace.certify(formula, text(circuit), assume=assumed)
        assert result.dag and result.count == brute_force(formula.under(assumed))


@each_format
def test_the_queries(format):
    for seed in range(8):
        formula = random_formula(seed, 7)
        circuit, rows = made(format, formula, seed), models(formula)
        verdict, found = (
            nnf2trace.certify(formula, text(circuit)).dag,
            nnf2trace.marginals(formula, text(circuit)),
        )
        assert found.marginals == {x: sum(x in row for row in rows) for x in formula.shown_variables()}
        assert found.dag == verdict == nnf2trace.mpe(formula, text(circuit)).dag
        assert not rows or rows.issuperset(nnf2trace.sample(formula, text(circuit), samples=5).samples)


@each_format
def test_conversions_keep_the_models(format):
    for seed in range(20):
        formula, smooth = random_formula(seed, 7), seed % 2 == 0
        circuit, n = made(format, formula, seed), formula.variables
        for to in ("c2d", "ccdd", "d4"):
            converted = written(nnf2trace.convert, text(circuit), to=to, smooth=smooth, variables=n)
            assert nnf2trace.certify(formula, text(converted)).count == brute_force(formula)
            assert not smooth or "smooth" in nnf2trace.stats(text(converted), variables=n).properties
        assert d4_models(converted, n) == projections(formula)


def test_the_key_dag_is_only_there_with_a_dag(capfd):
    for circuit, verdict in [([], None), ([SDD], "tested"), ([BDD], "proved")]:
        arguments = ["certify", *map(str, [FORMULA, *circuit])]
        assert main([*arguments, "--json"]) == 0
        answer = json.loads(capfd.readouterr().out)
        assert (answer["count"], answer.get("dag"), "dag" in answer) == ("22", verdict, bool(circuit))
        main(arguments)
        assert (f"c o the DAG is {verdict}" in capfd.readouterr().out) == bool(circuit)
    assert main([str(FORMULA), str(SDD), "-o", "proof"]) == 0 and "is tested" in capfd.readouterr().err


def test_a_bdd_that_the_walk_cannot_share_is_tested(monkeypatch):
    monkeypatch.setattr(rehearsal, "FEW_DECISIONS", -1000)
    result = nnf2trace.certify(FORMULA, BDD)
    assert (result.count, result.dag) == (22, "tested")


def test_a_literal_that_a_bdd_has_last_is_proved_first():
    """Until z is known, each assignment of the x leaves other clauses."""
    n = 30
    clauses = [[2 * n + 1], *([2 * n + 1, x, n + x] for x in range(1, n + 1))]
    clauses += [[x, x + 1] for x in range(1, n)]
    lines = ["1 1 0 0", f"2 {n} 1 -1"]
    free = forced = 2  # the nodes after a true x, and after a false one
    for index in reversed(range(n)):
        lines += [f"{len(lines) + 1} {index} {free} {forced}", f"{len(lines) + 2} {index} {free} -1"]
        free, forced = len(lines) - 1, len(lines)
    ids = " ".join(map(str, [*range(n), 2 * n]))
    header = (
        f".ver DDDMP-2.0|.nnodes {len(lines)}|.nvars {2 * n + 1}|.nsuppvars {n + 1}|.ids {ids}|.permids {ids}"
    )
    bdd = "|".join([header, f".nroots 1|.rootids {free}|.nodes", *lines, ".end"])
    result = nnf2trace.certify(clauses, text(bdd))
    assert (result.count, result.dag) == (2_178_309 << n, "proved")  # the 32nd number of Fibonacci


def test_a_circuit_cannot_hide_behind_a_modulus():
    """It counts its one model 2^127 times, and the other 2^2^200 times."""
    doubling = [f"O 0 2 {node} {node}" for node in range(127)]
    squaring = ["A 0", "O 0 2 0 0", *(f"A 2 {node} {node}" for node in range(1, 201)), "L 1", "A 2 201 202"]
    for lines in ["L 1", *doubling], squaring:
        with pytest.raises(WrongDag, match="counts this one twice") as raised:
            nnf2trace.certify([[1]], text("|".join([f"nnf {len(lines)} 0 1", *lines])))
        assert raised.value.assignment == (1,)


def test_a_fault_in_an_element_names_its_node():
    with pytest.raises(WrongDag, match="node 7: not decomposable") as raised:
        nnf2trace.certify([[1]], text("sdd 2|L 3 0 1|D 7 1 1 3 3"))
    assert (raised.value.node, raised.value.line) == (7, 3)


def test_a_circuit_with_a_hidden_variable_is_not_refuted():
    with pytest.raises(InputError, match="hidden variable 2"):
        nnf2trace.certify([[1, 2]], text(THREE_ARMS), show=[1])


def three_pigeon_models(n):
    """Of `generate.pigeons(n)`, in a disjunction that is no decision. All others are missing."""
    rows = [{2 * n * pigeon + pigeon + shift + 1 for pigeon in range(n)} for shift in range(3)]
    cubes = [" ".join(str(x if x in row else -x) for x in range(1, 2 * n * n + 1)) for row in rows]
    return "o 1 0|t 2 0|" + "|".join(f"1 2 {cube} 0" for cube in cubes)


def test_a_formula_that_is_too_hard_to_compile_may_still_refute_a_circuit():
    pigeons = nnf2trace.read_formula(text(generate.pigeons(10)))
    with pytest.raises(WrongDag, match="falsifies clause"):
        nnf2trace.certify(pigeons, text(THREE_ARMS))
    with pytest.raises(OutOfTime, match="the DAG was not judged"):
        nnf2trace.translate(pigeons, text(three_pigeon_models(10)), timeout=0.3)


def test_a_test_that_runs_out_of_time_leaves_bounds_and_no_verdict():
    """The circuit is right, since the pigeons do not fit, but no search shows that."""
    pigeons = nnf2trace.read_formula(text(generate.pigeons(14, 13)))
    a, b, escape = range(pigeons.variables + 1, pigeons.variables + 4)
    formula = Formula(escape, [(a, b), *((*clause, escape) for clause in pigeons.clauses)])
    circuit = "o 1 0|t 2 0|" + "|".join(f"1 2 {x} {y} {escape} 0" for x, y in [(a, b), (a, -b), (-a, b)])
    result = nnf2trace.certify(formula, text(circuit), timeout=1.5)
    assert result.verified and result.dag is None and result.lower <= 3 << pigeons.variables < result.upper
    assert any("the DAG was not judged" in notice for notice in result.notices)


def test_a_walk_that_winds_up_gives_no_verdict():
    plan = plan_of(nnf2trace.read_formula(FORMULA), nnf2trace.read_dag(SAMPLES / "bicycle.nnf"))
    assert [prove(plan, discard, clock).dag for clock in (Clock(), wound_up())] == ["proved", None]


def test_stats_states_only_what_it_knows(monkeypatch):
    known = nnf2trace.stats(text(THREE_ARMS), variables=2)
    assert (known.count, known.properties[:2]) == (3, ("decomposable", "deterministic"))
    assert "decision" not in known.properties and known.nodes["disjunction"] == 1
    assert "partitioned (tested at random points)" in nnf2trace.stats(SDD).properties
    monkeypatch.setattr(determinism, "SECONDS", -1)
    unknown = nnf2trace.stats(text(THREE_ARMS), variables=2)
    assert (unknown.count, unknown.estimate, unknown.lower, unknown.upper) == (None, None, 1, 3)
    assert "deterministic" not in unknown.properties and "it is not known whether" in unknown.notices[0]
    assert "no numbers" in nnf2trace.dot(text(THREE_ARMS)).source


def test_no_command_takes_a_circuit_that_it_finds_to_count_twice():
    twice = "o 1 0|t 2 0|1 2 1 0|1 2 2 0"
    for command in (
        lambda: nnf2trace.stats(text(twice)),
        lambda: nnf2trace.convert(text(twice), "out", to="c2d"),
        lambda: nnf2trace.equivalent(text(THREE_ARMS), text(twice)),
    ):
        with pytest.raises(WrongDag, match="share a model") as raised:
            command()
        assert raised.value.assignment == (1, 2) and not Path("out").exists()
    assert "share a model" in nnf2trace.dot(text(twice)).source.replace("\\n", " ")


@pytest.mark.parametrize("circuit", [SDD, BDD])
def test_pictures(circuit):
    assert "22 over all 9" in nnf2trace.dot(circuit, formula=FORMULA).source
    formula = nnf2trace.read_formula(FORMULA)
    assert (
        "the model:" in nnf2trace.dot(circuit, formula=replace(formula, clauses=formula.clauses[1:])).source
    )


def test_the_files_of_pysdd_and_cudd():
    sdd, cudd = pytest.importorskip("pysdd.sdd"), pytest.importorskip("dd.cudd")
    for seed in range(10):
        formula = random_formula(seed, 9)
        manager, bdds = sdd.SddManager(formula.variables), cudd.BDD()
        bdds.declare(*(f"x{x}" for x in Random(seed).sample(formula.shown_variables(), formula.variables)))
        node, bdd = manager.true(), bdds.true
        for clause in formula.clauses:
            either = manager.false()
            for x in clause:
                either |= manager.literal(x)
            node &= either
            bdd &= bdds.add_expr(" | ".join(f"{'~' * (x < 0)}x{abs(x)}" for x in clause))
        node.save(b"f.sdd")
        cudd.reorder(bdds)
        bdds.dump("f.dddmp", [bdd])
        assert [nnf2trace.certify(formula, f).count for f in ("f.sdd", "f.dddmp")] == [
            brute_force(formula)
        ] * 2
        assert nnf2trace.equivalent("f.sdd", "f.dddmp")
