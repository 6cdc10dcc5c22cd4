"""The stand-ins with our own compiler: their flags, files and lines."""

import os
import re
from dataclasses import replace
from fractions import Fraction
from math import prod
from pathlib import Path
from random import Random

import pytest

import generate
import nnf2trace
from instances import assignments, brute_force, random_formula
from nnf2trace.cli.compilers import job
from nnf2trace.cli.compilers.d4_version_2 import D4Version2
from nnf2trace.cli.compilers.main import TOOLS
from stand_in_support import CALLS, OUT, evaluated, stand_in, write
from support import ROOT, d4_models, save

CORNERS = [(0, []), (2, []), (2, [(1, 2), ()]), (2, [(1,), (-1,)]), (1, [(-1,)]), (3, [(1, -1), (2, 2)])]
FORMULAS = [
    *(nnf2trace.Formula(*corner) for corner in CORNERS),
    *(random_formula(seed, 7) for seed in range(25)),
]
STALE = "nnf 1 0 2|A 0"


def models(formula):
    return {row for row in assignments(formula.variables) if formula.satisfied_by(row)}


def test_d4_writes_the_models_and_prints_their_number(capfd):
    for formula in FORMULAS:
        save(formula, "f.cnf")
        assert stand_in("own", "d4", *CALLS["d4"]) == stand_in("own", "d4", "f.cnf", "-mc") == 0
        assert d4_models(OUT.read_text(), formula.variables) == models(formula)
        assert OUT.read_text().split()[1] == "1"  # clients take node 1 for the root
        assert re.findall(r"(?m)^s (.*)", capfd.readouterr().out) == [str(len(models(formula)))] * 2


@pytest.mark.parametrize(
    "name, flags, line",
    [
        ("dsharp", "-smoothNNF", "# of solutions:\t\t{}\n"),
        ("dsharp", "-smoothNNF -disableAllLits", "#SAT (full):   \t\t{}\n"),
        ("cnf2dDNNF", "-dt_method 0 -smooth_all -reduce", "Counting...{} models"),
        ("c2d", "-smooth -smooth_all -count", "Counting...{} models"),
    ],
)
def test_a_smooth_dag_gives_any_weighted_count_by_sums_and_products(name, flags, line, capfd):
    random = Random(1)
    for formula in FORMULAS:
        save(formula, "f.cnf")
        assert stand_in("own", name, *flags.split(), *CALLS[name]) == 0
        weights = {s * x: random.getrandbits(40) for x in range(1, formula.variables + 1) for s in (1, -1)}
        assert evaluated(OUT, weights.get) == sum(prod(map(weights.get, row)) for row in models(formula))
        printed = capfd.readouterr().out
        assert line.format(len(models(formula))) in printed
        assert ("Theory is unsat" in printed) == (name == "dsharp" and not models(formula))
        if flags == "-smoothNNF" and models(formula):
            assert set(map(int, re.findall(r"L (.*)", OUT.read_text()))) == set(weights)


@pytest.mark.parametrize("name", ["dsharp", "c2d"])
def test_a_dag_that_is_not_smoothed_has_the_models(name):
    for formula in FORMULAS:
        save(formula, "f.cnf")
        assert stand_in("own", name, *CALLS[name]) == 0
        assert {row for row in assignments(formula.variables) if evaluated(OUT, row.__contains__)} == models(
            formula
        )


@pytest.mark.parametrize("dag_flags", [["-mc"], ["-dDNNF", "-out=out"]])
def test_d4_takes_weights_and_shown_variables_from_their_own_files(dag_flags, capfd):
    write("weights", "1 0.25|-1 -3e-1 2 4")  # -2 weighs 1
    write("shown", "1,2|4")
    weights = {1: Fraction(1, 4), -1: Fraction(-3, 10), 2: Fraction(4)}
    for formula in [formula for formula in FORMULAS if formula.variables >= 4][:6]:
        save(formula, "f.cnf")
        for flags, asked in [
            (["-wFile=weights"], replace(formula, weights=weights)),
            (["-fpv=shown"], replace(formula, shown=frozenset({1, 2, 4}))),
            (["-wFile=weights", "-fpv=shown"], replace(formula, weights=weights, shown=frozenset({1, 2, 4}))),
        ]:
            assert stand_in("own", "d4", "f.cnf", *dag_flags, *flags) == 0
            assert Fraction(capfd.readouterr().out.split()[-1]) == brute_force(asked)


@pytest.mark.parametrize(
    "lines, notice",
    [
        ("p cnf 3 1|c p weight 1 0.3 0|1 2 0", "f.cnf:2: ignoring weights and shown variables"),
        ("p cnf 3 1|w 1 0.3|1 2 0", "f.cnf:2: ignoring weights and shown variables"),
        ("c t pmc|p cnf 3 1|c p show 1 0|1 2 0", "f.cnf:3: ignoring weights and shown variables"),
        ("p cnf 3 5|1 2 0", "announces 5 clauses"),
        ("p cnf 3 1|c ind 1 0|1 2 0", None),
    ],
)
def test_only_the_clauses_count_as_for_the_real_compilers(lines, notice, capfd):
    assert stand_in("own", "d4", write("f.cnf", lines), "-mc") == 0
    printed, said = capfd.readouterr()
    assert printed.endswith("\ns 6\n") and (notice in said if notice else not said)


@pytest.mark.parametrize(
    "directives, count",
    [
        ("c ind 1 0", "6"),
        ("c p weight 1 0.25 0|c p weight -1 0.5 0", "2"),
        ("w 1 0.25|w 3 2", "4.5"),  # a negation with no weight weighs 1
        ("c p show 1 0|c p show 3 0", "4"),
        ("c p show 0", "6"),
        ("c p show 1 0|c p weight 1 0.25 0|c p weight -1 0.5 0", "0.75"),
    ],
)
def test_version_2_of_d4_takes_the_question_from_the_formula(directives, count, capfd):
    write("f.cnf", f"p cnf 3 1|{directives}|1 2 0")
    assert stand_in("own", "d4", "-i", "f.cnf", "-m", "counting") == 0
    assert stand_in("own", "d4", "--input=f.cnf", "--method", "ddnnf-compiler", "--dump-ddnnf", OUT) == 0
    assert capfd.readouterr() == (f"c verified by nnf2trace\ns {count}\n" * 2, "")
    expected = 8 if "show 1" in directives else 6
    assert len(d4_models(OUT.read_text(), 3)) == expected


def test_version_2_of_d4_has_no_complex_weights(capfd):
    write("f.cnf", "p cnf 2 1|c p weight 1 1 2 0|1 2 0")
    assert stand_in("own", "d4", "-i", "f.cnf", "-m", "counting") == 2
    assert "f.cnf:2: expected a literal and one weight" in capfd.readouterr().err


@pytest.mark.parametrize(
    "words, cause",
    [
        ("-m max#sat", "-m takes counting or ddnnf-compiler"),
        ("-m counting --dump-ddnnf out", "writes no DAG"),
        ("-m ddnnf-compiler --dump-ddnnf f.cnf", "overwrite an input"),
        ("-m ddnnf-compiler --query q", "--query asks for"),
        ("-m counting other.cnf", "no other file"),
    ],
)
def test_what_version_2_of_d4_refuses(words, cause, capfd):
    assert stand_in("own", "d4", "-i", write("f.cnf", "p cnf 2 1|1 2 0"), *words.split()) == 2
    assert cause in capfd.readouterr().err


@pytest.mark.parametrize("name", CALLS)
def test_tuning_changes_nothing(name):
    write("f.cnf", "p cnf 3 2|1 2 0|-2 3 0")
    assert stand_in("own", name, *CALLS[name]) == 0
    plain = OUT.read_text()
    assert stand_in("own", name, *" ".join(TOOLS[name].tuning).split(), *CALLS[name]) == 0
    assert OUT.read_text() == plain


@pytest.mark.parametrize(
    "name, words, cause",
    [
        ("d4", "-query", "-query asks for answers"),
        ("d4", "-drat=proof", "-drat asks for a DRAT proof, which needs the real compiler"),
        ("d4", "-fast", "unknown flag '-fast'"),
        ("d4", "-wFile", "expected `-wFile=FILE`"),
        ("d4", "-mc", "with -mc d4 writes no DAG"),
        ("d4", "other.cnf", "one formula, not 2"),
        ("d4", "-wFile=missing", "missing: cannot read it"),
        ("d4", "-wFile=odd", "odd:2: expected pairs"),
        ("d4", "-wFile=beyond", "beyond:1: '3' is no literal"),
        ("d4", "-wFile=ratio", "ratio:1: a weight for d4 is a decimal"),
        ("d4", "-fpv=beyond", "beyond:1: '3' is none of"),
        ("dsharp", "-priority 1,2", "-priority asks for an order"),
        ("dsharp", "-Fgraph g", "-Fgraph asks for"),
        ("dsharp", "-t soon", "-t takes a number"),
        ("dsharp", "-t", "expected `-t S`"),
        ("dsharp", "-smoothNNF=0", "expected `-smoothNNF`"),
        ("c2d", "-minimize", "-minimize asks for"),
        ("c2d", "-exist variables", "-exist asks for"),
        ("c2d", "other.cnf", "no other file"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_no_earlier_dag(name, words, cause, capfd):
    write("f.cnf", "p cnf 2 1|1 2 0")
    for file, lines in {OUT: STALE, "odd": "1 0.5|2", "beyond": "3 1", "ratio": "1 1/3"}.items():
        write(file, lines)
    assert stand_in("own", name, *CALLS[name], *words.split()) == 2
    printed, said = capfd.readouterr()
    assert cause in said and said.count("\n") == 1 and not printed and not OUT.exists()


@pytest.mark.parametrize("name", CALLS)
def test_a_bad_formula_leaves_no_earlier_dag(name, capfd):
    write(OUT, STALE)
    assert stand_in("own", name, *CALLS[name]) == 2
    write("f.cnf", "p cnf 2 1|1 3 0")
    assert stand_in("own", name, *CALLS[name]) == 2
    assert "f.cnf:2: variable 3" in capfd.readouterr().err and os.listdir() == ["f.cnf"]


@pytest.mark.parametrize("words", ["-Fnnf f.cnf", "-Fnnf f.cnf out.nnf", "-Fnnf f.cnf f.cnf"])
def test_a_formula_that_is_named_as_the_output_by_mistake_stays(words):
    write("f.cnf", "p cnf 2 1|1 2 0")
    assert stand_in("own", "dsharp", *words.split()) == 2
    assert Path("f.cnf").read_text() == "p cnf 2 1\n1 2 0\n"


def test_the_file_behind_a_descriptor_is_not_removed():
    write("f.cnf", "p cnf 2 1|1 2 0")
    with open(write("log", STALE), "a") as log:
        assert stand_in("own", "dsharp", "-Fnnf", f"/dev/fd/{log.fileno()}", "f.cnf") == 0
    assert Path("log").read_text().count("nnf ") == 2


def test_dsharp_at_its_timeout_says_so_and_leaves_no_dag(capfd):
    Path("f.cnf").write_text(generate.FAMILIES["queens"](20))
    write(OUT, STALE)
    assert stand_in("own", "dsharp", "-t", "0.2", *CALLS["dsharp"]) == 0
    assert capfd.readouterr().out == " TIMEOUT !\n" and os.listdir() == ["f.cnf"]


def test_our_own_compiler_is_not_trusted_either(monkeypatch, capfd):
    monkeypatch.setattr(
        job, "compile", lambda _, *rest, **keywords: nnf2trace.compile([[1, -2]], *rest, **keywords)
    )
    write("f.cnf", "p cnf 2 1|1 2 0")
    assert stand_in("own", "d4", *CALLS["d4"]) == 1
    assert re.search(r"\nv -1 -?2 0\n$", capfd.readouterr().err) and not OUT.exists()


@pytest.mark.parametrize("words, tool", [*TOOLS.items(), ("d4 -i", D4Version2())], ids=[*TOOLS, "d4 -i"])
def test_the_help_and_the_manual_list_each_flag(words, tool, capfd):
    assert stand_in("own", *words.split(), "--help") == 0
    printed, manual = capfd.readouterr().out, (ROOT / "docs/reference/stand-ins.md").read_text()
    assert [flag for flag in tool.spellings() if flag not in printed or f"`{flag}`" not in manual] == []
