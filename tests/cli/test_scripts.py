"""What a script gets: JSON whatever happens, with the notices in it."""

import json
from pathlib import Path

import pytest

import generate
import nnf2trace
from nnf2trace.cli.main import COMMANDS, main
from nnf2trace.proving import prover
from support import CASES, SAMPLES, text

BICYCLE = [SAMPLES / "bicycle.cnf", SAMPLES / "bicycle.nnf"]


@pytest.fixture
def run(capfd):
    def run(*arguments):
        return main(list(map(str, arguments))), *capfd.readouterr()

    Path("or.cnf").write_text("c 1 Motor\nc 2 Bell\np cnf 2 1\n1 2 0\n")
    Path("short.cnf").write_text("p cnf 2 7\n1 2 0\n")
    Path("true.nnf").write_text("t 1 0\n")
    Path("lacking.nnf").write_text("o 1 0\nt 2 0\n1 2 1 0\n")
    Path("wrong.trace").write_text("p mice+ 2 2 1\nb 0 0\ns 4 4\n")
    return run


@pytest.mark.parametrize(
    "command, error",
    [
        (
            "certify or.cnf lacking.nnf",
            {"status": 1, "file": "lacking.nnf", "line": 1, "node": 1, "assignment": [-1, 2]},
        ),
        (
            "marginals or.cnf true.nnf",
            {"status": 1, "file": "true.nnf", "line": 1, "node": 1, "assignment": [-1, -2]},
        ),
        ("check or.cnf wrong.trace", {"status": 1, "file": "wrong.trace", "line": 2, "condition": "B-3"}),
        ("count short.cnf --strict", {"status": 2, "file": "short.cnf", "line": 1}),
        ("count absent.cnf", {"status": 2, "file": "absent.cnf"}),
        ("count or.cnf --engine other", {"status": 2}),
        ("cuont or.cnf", {"status": 2}),
        (f"count {SAMPLES / 'pigeons.cnf'} --timeout 0.001", {"status": 3}),
    ],
)
def test_an_error_is_the_only_key(command, error, run):
    status, out, said = run(*command.split(), "--json")
    ((key, found),) = json.loads(out).items()
    assert found.pop("message") in said
    assert (key, found, status) == ("error", error, error["status"])


def test_dags_that_differ_keep_their_keys_beside_the_error(run):
    status, out, _ = run("equivalent", "true.nnf", "lacking.nnf", "--json")
    answer = json.loads(out)
    assert (status, answer["equivalent"], answer["assignment"]) == (1, False, [-1])
    assert (answer["error"]["status"], answer["error"]["assignment"]) == (1, [-1])


@pytest.mark.parametrize("command", ["count", "certify", "estimate", "marginals", "sample", "mpe"])
def test_notices_are_in_the_answer_even_if_quiet(command, run):
    _, out, said = run(command, "short.cnf", "--json", "--quiet")
    (notice,) = json.loads(out)["notices"]
    assert notice.startswith("short.cnf:1: the header announces 7 clauses") and not said
    assert getattr(nnf2trace, command)("short.cnf").notices == (notice,)
    assert json.loads(run(command, "or.cnf", "--json")[1])["notices"] == []


def test_a_notice_names_the_callers_line():
    with pytest.warns(nnf2trace.Notice) as caught:
        nnf2trace.count(text("p cnf 1 3"))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "command",
    [
        "--json certify or.cnf",
        "--timeout 50 --json certify or.cnf",
        "--json --timeout=50 count or.cnf",
        "--no-preprocess certify or.cnf --json",
        "--seed 1 --json sample or.cnf",
        "--show 1,2 --json count or.cnf",
    ],
)
def test_options_may_come_before_the_command(command, run):
    assert json.loads(run(*command.split())[1])["count"] == "3"


def test_an_output_may_be_named_like_a_command(run):
    assert run("-o", "check", *BICYCLE)[0] == 0 and nnf2trace.check(BICYCLE[0], "check").count == 22
    assert run("-ocount", *BICYCLE)[0] == 0 and Path("count").exists()


@pytest.mark.parametrize(
    "command, advice",
    [
        ("or.cnf", "run `nnf2trace certify or.cnf`"),
        ("--json or.cnf", "run `nnf2trace certify or.cnf`"),
        ("certify or.cnf --timout 5", "did you mean --timeout?"),
        ("--timout 5 count or.cnf", "did you mean --timeout?"),
        ("count or.cnf -json", "did you mean --json?"),
        ("count or.cnf --mem=1G", "did you mean --memory?"),
        ("count or.cnf --zebra", "there is no option --zebra; see `nnf2trace count --help`"),
        ("--timeout 5 certfy or.cnf", "did you mean `certify`?"),
        ("help certfy", "did you mean `certify`?"),
    ],
)
def test_a_slip_gets_what_was_meant(command, advice, run):
    status, _, said = run(*command.split())
    assert status == 2 and advice in said and said.count("\n") == 1


@pytest.mark.parametrize("command", COMMANDS)
def test_help_takes_a_command(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["help", command])
    assert capsys.readouterr().out.startswith(f"usage: nnf2trace {command} ")


@pytest.mark.parametrize(
    "dag, words",
    [
        (
            "true.nnf",
            "falsifies clause 1, `1 2 0` (Motor or Bell); all that has a name is false in it:\nv -1 -2 0\n",
        ),
        ("lacking.nnf", "and the DAG has not; true in it: Bell:\nv -1 2 0\n"),
    ],
)
def test_a_witness_is_in_the_formulas_names(dag, words, run):
    assert run("certify", "or.cnf", dag)[2].endswith(words)


def test_samples_come_with_their_names(run):
    assert json.loads(run("sample", "or.cnf", "--show", "Bell", "--json")[1])["names"] == {"2": "Bell"}


@pytest.mark.parametrize("flags, notices", [([], 1), (["--format", "mice"], 0), (["--format", "mice+"], 0)])
@pytest.mark.parametrize("command", ["certify", "translate"])
def test_a_large_proof_in_the_default_format_names_the_smaller_one(command, flags, notices, run, monkeypatch):
    assert run(command, *BICYCLE, "-o", "proof", *flags)[2] == ""
    monkeypatch.setattr(prover, "_LARGE_MEGABYTES", 0.0001)
    assert run(command, *BICYCLE, "-o", "proof", *flags)[2].count("with --format mice+ it is") == notices


def test_verbose_tells_the_plan_the_preprocessing_the_width_and_the_winner(run):
    status, out, said = run("certify", CASES / "reported/or-gates.cnf", "--verbose", "--json")
    assert (status, json.loads(out)["notices"]) == (0, [])
    for words in [
        "plan: a proof in mice+ version 2, by a search",
        "preprocessing left 0 of ",
        "a tree decomposition of width ",
        "the search that won is of the preprocessed formula",
        "searching took ",
        " MiB in use",
    ]:
        assert words in said


@pytest.mark.parametrize(
    "command",
    [
        "translate f.cnf f.nnf",
        "check f.cnf proof",
        "certify f.cnf --jobs 2",
        "count f.cnf --engine dp",
        "estimate f.cnf",
        *(f"{name} f.cnf" for name in ("enumerate", "marginals", "sample", "mpe", "compile")),
        "extract f.cnf proof",
        "convert f.nnf --to d4",
        "stats f.nnf --variables 16",
        "equivalent f.nnf f.nnf",
        "dot f.nnf",
    ],
)
def test_verbose_times_the_stages_of_each_command(command, run):
    Path("f.cnf").write_text(generate.queens(4))
    nnf2trace.compile("f.cnf", "f.nnf")
    nnf2trace.certify("f.cnf", output="proof")
    status, _, said = run(*command.split(), "--verbose")
    assert status == 0 and {line.split()[1] for line in said.splitlines() if " took " in line} > {"reading"}
