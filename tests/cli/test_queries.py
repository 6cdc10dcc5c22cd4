"""What the queries print."""

import csv
import io
import json
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from nnf2trace.cli.main import main
from nnf2trace.core.numbers import share
from support import CASES, COMMAND, SAMPLES, cli

BICYCLE = SAMPLES / "bicycle.cnf"
QUERIES = ["marginals", "sample", "mpe"]


@pytest.fixture
def run(capfd):
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capfd.readouterr()

    return run


def test_the_table_of_marginals(run):
    Path("f.cnf").write_text("c 1 Front light\nc 2 1e3\nc 4 \x1b[2J\np cnf 4 3\n1 0\n-2 0\n3 4 0\n")
    assert run("marginals", "f.cnf").out.splitlines()[:6] == [
        "variable  name                     share  count",
        "       1  Front light  core            1  3",
        "       2  1e3          dead            0  0",
        "       3                        0.666667  2",
        r"       4  \x1b[2J               0.666667  2",
        "c o proofs verified",
    ]


def test_names_stay_text_in_json(run):
    Path("f.cnf").write_text("c 1 007\nc 2 null\np cnf 3 1\nc p show 1 2 0\nc p weight 1 1/3 0\n1 2 0\n")
    answer = json.loads(run("marginals", "f.cnf", "--json").out)
    assert (answer["marginals"], answer["names"]) == ({"1": "2/3", "2": "1"}, {"1": "007", "2": "null"})
    assert (answer["count"], answer["verified"], answer["projected"]) == ("4/3", True, True)
    answer = json.loads(run("mpe", "f.cnf", "--json").out)
    assert (answer["assignment"], answer["weight"], answer["names"]["1"]) == ([-1, 2], "2/3", "007")
    assert run("mpe", "f.cnf").out.splitlines()[1:] == [
        *("c o true: null", "c o weight 2/3", "c o share 0.500000", "s SATISFIABLE", "v -1 2 0")
    ]


@pytest.mark.parametrize(
    "part, whole, text",
    [(1, 3, "0.333333"), (1, 10**5000, "1.00e-5000"), (10**99 - 1, 10**99, "0.999999"), (1, 0, "-"),
     (Fraction(-3, 2), 1, "-1.500000")],
    ids=range(5),
)  # fmt: skip
def test_a_share_is_never_rounded_to_0_or_1(part, whole, text):
    assert share(part, whole) == text


def test_samples_go_to_one_place(run):
    arguments = "sample", BICYCLE, "--samples", 5, "--seed", 3
    lines = run(*arguments).out.splitlines()
    models = json.loads(run(*arguments, "--json").out)["samples"]
    assert len(lines) == 5 and lines == [f"v {' '.join(map(str, model))} 0" for model in models]
    assert run(*arguments, "-o", "out").out.endswith("c s exact arb int 22\n")
    assert Path("out").read_text().splitlines() == lines


@pytest.mark.parametrize("query", QUERIES)
def test_no_model_is_an_answer(query, run):
    out, err = run(query, BICYCLE, "--assume=Cargo,-Battery")
    assert "s UNSATISFIABLE\n" in out and "\nv " not in f"\n{out}" and "there is no model" in err
    out, err = run(query, BICYCLE, "--assume=3,-3", "--json", "--quiet")
    assert (json.loads(out)["count"], err) == ("0", "")


@pytest.mark.parametrize("query", QUERIES)
def test_a_wrong_dag_is_exit_1(query, run):
    out, err = run(query, CASES / "wrong/loses-a-model.cnf", CASES / "wrong/loses-a-model.nnf", status=1)
    assert out == "" and "the formula has this model" in err and err.splitlines()[-1].startswith("v ")


@pytest.mark.parametrize("command", ["count", "certify", "estimate", "enumerate", *QUERIES])
def test_assume_may_repeat_and_start_with_a_minus(command, run):
    out = run(command, "--assume", "-Motor,7", BICYCLE, "--assume=Road", "--assume=", "--json").out
    assert json.loads(out.splitlines()[-1])["count"] == "3"


def test_an_endless_table_ends_with_its_reader():
    """All of it would be 3 GB."""
    Path("f.cnf").write_text("p cnf 100000 0\n")
    with subprocess.Popen([*COMMAND, "marginals", "f.cnf"], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().split() == [b"variable", b"share", b"count"]
        assert process.stdout.readline().split()[:2] == [b"1", b"0.500000"]
        process.stdout.close()
        assert process.wait() == 0


def test_the_formula_may_be_piped():
    done = cli("marginals", "-", SAMPLES / "bicycle.nnf", "--json", input=BICYCLE.read_text())
    assert json.loads(done.stdout)["marginals"]["4"] == "6"


def test_samples_as_csv(run):
    names = ["=1+1", 'a,"b"', "@x", "-y", "+z", "é"]
    comments = "".join(f"c {x} {name}\n" for x, name in enumerate(names, 1))
    Path("f.cnf").write_text(f"{comments}p cnf 8 2\nc p show 1 2 3 4 5 6 7 0\n1 8 0\n-2 7 0\n")
    arguments = "sample", "f.cnf", "--samples", 9, "--seed", 2
    models = json.loads(run(*arguments, "--json").out)["samples"]
    run(*arguments, "--csv", "-o", "out.csv")
    written = Path("out.csv").read_bytes().decode()
    header, *rows = csv.reader(io.StringIO(written, newline=""), strict=True)
    assert header == ["'=1+1", 'a,"b"', "'@x", "'-y", "'+z", "é", "7"] and written.count("\r\n") == 10
    assert rows == [[str(int(literal > 0)) for literal in model] for model in models]
    assert run(*arguments, "--csv", "--assume=2,-7").out.splitlines() == written.splitlines()[:1]
    assert "leave one out" in run(*arguments, "--csv", "--json", status=2).out


def test_only_some_marginals(run):
    answer = json.loads(run("marginals", BICYCLE, "--only", "Cargo,1-2", "--json").out)
    assert (answer["marginals"], answer["core"]) == ({"1": "22", "2": "8", "4": "6"}, [1])
    assert "variable 4 is hidden" in run("marginals", BICYCLE, "--only=Cargo", "--show=1-3", status=2).err
    assert "did you mean `Cargo`" in run("marginals", BICYCLE, "--only=cargo", status=2).err


def test_marginals_as_csv(run):
    Path("f.cnf").write_text("c 1 =A1\nc 2 a,b\np cnf 4 3\n1 0\n-2 0\n3 4 0\n")
    run("marginals", "f.cnf", "--keep", "proof")
    assert list(csv.reader(run("marginals", "f.cnf", "proof", "--csv", "--only=1-3").out.splitlines())) == [
        ["variable", "name", "status", "share", "count"],
        ["1", "'=A1", "core", "1", "3"],
        ["2", "a,b", "dead", "0", "0"],
        ["3", "", "", "0.666667", "2"],
    ]
    assert run("marginals", "f.cnf", "--csv", "--assume=2").out.splitlines()[1] == "1,'=A1,dead,,0"
    assert "--keep needs a file" in run("marginals", "f.cnf", "--keep=-", status=2).err


def test_a_terminal_gets_a_summary_and_rounded_counts(run, monkeypatch):
    units = "".join(f"{x} 0\n" for x in [*range(1, 15), -15])
    Path("f.cnf").write_text(f"c 1 Root\np cnf 115 15\n{units}")
    assert run("marginals", "f.cnf").out.splitlines()[1].split()[-1] == str(2**100)
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = run("marginals", "f.cnf").out.splitlines()
    assert lines[:3] == [
        "115 variables: 14 core, 1 dead",
        "core: Root, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 and 2 more",
        "dead: 15",
    ]
    assert lines[6].split() == ["1", "Root", "core", "1", "1.26765e+30"] and lines[-1].endswith(str(2**100))


def test_a_kept_proof_may_be_piped(run):
    run("sample", BICYCLE, "--keep", "proof")
    done = cli("marginals", BICYCLE, "-", "--json", input=Path("proof").read_text())
    assert json.loads(done.stdout)["marginals"]["4"] == "6"
