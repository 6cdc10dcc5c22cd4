"""Every row of cases/expected.tsv and cases/reported.tsv, through the command line."""

import json
import re
from pathlib import Path

import pytest

from nnf2trace.cli.main import main
from nnf2trace.model.numbers import digits
from support import CASES, table

# Where the table describes the cause in other words than the message does.
PATTERNS = {
    "an assignment with -1": r"\nv -1 -?2 0",
    "a disjunction is no decision": "disjunction is no decision",
    "line 4: node 7 is not defined": ":4: node 7 is not defined",
    "line 2: variable 3": ":2: variable 3",
    "E-2, and the 0 is false": "E-2.*and the 0 is false",
}
ROWS = table(CASES / "expected.tsv")
REPORTED = {Path(row["formula"]).stem: row for row in table(CASES / "reported.tsv")}
# Questions that are refused by name, whose rows hold the answers.
UNSUPPORTED = [name for name in REPORTED if name.startswith(("projected", "complex"))]


def run(capfd, *arguments):
    status = main([str(argument) for argument in arguments])
    return status, *capfd.readouterr()


@pytest.mark.parametrize(
    "format",
    [[], ["--format", "mice+"], ["--format", "cpog", "--complete"], ["--format", "scpog", "--complete"]],
)
@pytest.mark.parametrize("row", [row for row in ROWS if row["exit"] == "0"], ids=lambda row: row["formula"])
def test_good_inputs_check_to_their_count(row, format, capfd):
    formula, expected = CASES / row["formula"], row["count or cause"]
    assert run(capfd, formula, CASES / row["input"], "-o", "proof", *format)[0] == 0
    for checker in [], ["--plain"]:
        if checker and "^" in expected and "mice+" not in format:
            continue  # 20,000 free variables are slow in pure Python
        status, out, _ = run(capfd, "check", formula, "proof", "--json", *checker)
        answer = json.loads(out)
        assert (status, answer["verified"]) == (0, True)
        if expected == "21..77":
            assert 21 <= int(answer["lower"]) <= 55 <= int(answer["upper"]) <= 77
        else:
            assert answer["count"] == (digits(3 * 2**19999) if "^" in expected else expected)


@pytest.mark.parametrize("row", [row for row in ROWS if row["exit"] != "0"], ids=lambda row: row["input"])
def test_bad_inputs_are_refused_for_their_cause(row, capfd):
    files, cause = [CASES / row["formula"], CASES / row["input"]], row["count or cause"]
    is_trace = row["input"].endswith(".trace")
    for command in (
        [["check"], ["check", "--plain"]] if is_trace else [["--format", "mice"], ["--format", "mice+"]]
    ):
        status, _, error = run(capfd, *command, *files)
        assert status == int(row["exit"])
        assert re.search(PATTERNS.get(cause, re.escape(cause)), error)
        assert error.startswith("nnf2trace: ") and error.count("\n") <= 2


def certified(capfd, row):
    files = [CASES / name for name in (row["formula"], row["DAG"]) if name]
    status, out, error = run(capfd, "certify", *files, "--json")
    return status, out and json.loads(out), error.replace(str(files[0]), "").replace(str(files[-1]), "")


@pytest.mark.parametrize(
    "name", [name for name in REPORTED if name not in UNSUPPORTED and not REPORTED[name]["flags"]]
)
def test_reported_files_get_their_answer_and_their_message(name, capfd):
    row = REPORTED[name]
    status, answer, error = certified(capfd, row)
    assert status == int(row["exit"])
    named = row["standard error names"]
    assert named in error if named else not error
    if status:
        assert not answer and error.count("\n") == 1
    else:
        assert (answer["count"], answer["verified"]) == (row["count"], True)


@pytest.mark.parametrize("command", ["certify", "count", "estimate", "enumerate"])
@pytest.mark.parametrize("name", UNSUPPORTED)
def test_other_questions_are_refused_by_name(name, command, capfd):
    formula = CASES / REPORTED[name]["formula"]
    status, out, error = run(capfd, command, formula)
    assert (status, out) == (2, "") and name.split("-")[0] in error.replace(str(formula), "")
