"""Every row of cases/expected.tsv and cases/reported.tsv, through the command line."""

import json
import re
from pathlib import Path

import pytest

from nnf2trace.cli.main import main
from nnf2trace.core.numbers import digits
from support import CASES, table

# Where the table describes the cause in other words than the message does.
PATTERNS = {
    "an assignment with -1": r"\nv -1 -?2 0",
    "line 4: node 7 is not defined": ":4: node 7 is not defined",
    "line 2: variable 3": ":2: variable 3",
    "E-2, and the 0 is false": "E-2.*and the 0 is false",
}
ROWS = table(CASES / "expected.tsv")
REPORTED = {Path(row["formula"]).stem: row for row in table(CASES / "reported.tsv")}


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
    status, out, error = run(capfd, "certify", *files, *row["flags"].split(), "--json")
    return status, out and json.loads(out), error.replace(str(files[0]), "").replace(str(files[-1]), "")


@pytest.mark.parametrize("name", [name for name in REPORTED if REPORTED[name]["count"] != "bounds"])
def test_reported_files_get_their_answer_and_their_message(name, capfd):
    row = REPORTED[name]
    status, answer, error = certified(capfd, row)
    assert status == int(row["exit"])
    named = row["standard error names"]
    assert named in error if named else not error
    if status:
        assert list(answer) == ["error"] and answer["error"]["status"] == status and error.count("\n") == 1
    else:
        assert (answer["count"], answer["verified"]) == (row["count"], True)


@pytest.mark.parametrize("command", ["certify", "count", "enumerate"])
@pytest.mark.parametrize("name", [name for name in REPORTED if name.startswith(("projected", "complex"))])
def test_projected_and_complex_files_get_their_value_from_each_command(name, command, capfd):
    status, out, _ = run(capfd, command, CASES / REPORTED[name]["formula"])
    assert status == 0 and out.split()[-1] == REPORTED[name]["count"]
    assert f"c s type {'amc-complex' if 'complex' in name else 'pmc'}\n" in out


@pytest.mark.parametrize(
    "flags, weight, lines",
    [
        ("--unweighted --unprojected", "9", "type mc|log10-estimate 0.0|exact arb int 1"),
        ("--unprojected", "1/3", "type wmc|log10-estimate -0.47712125471966244|exact arb frac 1/3"),
        ("--unweighted --show 1", "9", "type pmc|log10-estimate 0.0|exact arb int 1"),
        ("", "-100", "type pwmc|neglog10-estimate 2.0|exact arb float -100"),
        (
            "",
            "10-1/10i",
            "type amc-complex|log10-estimate-real 1.0|neglog10-estimate-imag -1.0|exact arb float 10-0.1i",
        ),
        (
            "",
            "1/3+0i",
            "type amc-complex|log10-estimate-real -0.47712125471966244|log10-estimate-imag -inf"
            "|exact arb frac 1/3+0i",
        ),
    ],
)
def test_the_competitions_lines_for_each_task(flags, weight, lines, capfd):
    Path("f.cnf").write_text(
        f"p cnf 2 2\nc p show 1 0\nc p weight 1 {weight} 0\nc p weight -1 1 0\n1 0\n2 0\n"
    )
    out = run(capfd, "count", "f.cnf", *flags.split())[1]
    assert out.splitlines() == ["s SATISFIABLE", *(f"c s {line}" for line in lines.split("|"))]
    answer = json.loads(run(capfd, "certify", "f.cnf", "--json", *flags.split())[1])
    assert (answer["count"], answer["projected"]) == (lines.split()[-1], "--unprojected" not in flags)
