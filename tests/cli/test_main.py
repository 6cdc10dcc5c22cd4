import json
import os
import pty
import resource
import signal
import subprocess
import sys
import termios
from decimal import Decimal
from pathlib import Path

import pytest

import generate
import nnf2trace
from nnf2trace.cli.main import COMMANDS, main
from support import CASES, COMMAND, cli

OR = [CASES / "spellings/crlf.cnf", CASES / "spellings/or.nnf"]


@pytest.fixture
def hard():
    Path("hard.cnf").write_text(generate.pigeons(12))
    return "hard.cnf"


def test_a_pipe_from_translate_to_check_prints_the_competitions_lines():
    checked = cli("check", OR[0], "-", input=cli(*OR).stdout)
    assert (checked.returncode, checked.stderr) == (0, "")
    assert checked.stdout.splitlines() == [
        "c o proofs verified",
        "c o root model count: 6",
        "s SATISFIABLE",
        "c s type mc",
        "c s log10-estimate 0.7781512503836436",
        "c s exact arb int 6",
    ]


@pytest.mark.parametrize("weight, last", [("0.3", "float 1.3"), ("1/3", "frac 4/3")])
def test_weighted_output(weight, last):
    lines = cli("count", "-", input=f"p cnf 2 1\n1 2 0\nc p weight 1 {weight} 0\n").stdout.splitlines()
    assert (lines[1], lines[-1]) == ("c s type wmc", f"c s exact arb {last}")


def test_estimate_reads_standard_input_and_prints_json():
    answer = json.loads(
        cli("estimate", "--samples", 3, "--easy-bound", 4, "--json", input=generate.pigeons(5)).stdout
    )
    assert int(answer["lower"]) <= int(answer["probable_lower"]) and int(answer["lower"]) <= 30240 <= int(
        answer["upper"]
    )
    assert float(Decimal(answer["estimate"]).log10()) == pytest.approx(answer["log10"])
    assert (answer["count"], answer["verified"], answer["confidence"]) == (None, False, 0.99)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_an_example_and_a_documented_function(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert (
        "examples:\n  " in capsys.readouterr().out and getattr(nnf2trace, command.replace("-", "_")).__doc__
    )


def test_the_version_is_the_packages():
    from importlib.metadata import version

    assert cli("--version").stdout == f"nnf2trace {version('nnf2trace')}\n"


@pytest.mark.parametrize(
    "arguments, status, cause",
    [
        (["chekc", "a", "b"], 2, "did you mean `check`"),
        (["check", OR[0]], 2, "required: PROOF"),
        (["count", "no such.cnf"], 2, "no such.cnf: cannot read it"),
        (["count", "."], 2, "directory"),
        (["-", "-"], 2, "only one input"),
        ([*OR, "-o", "no/folder"], 2, "no/folder: cannot write it"),
        (["compile", "hard.cnf", "-o", "hard.cnf"], 2, "overwrite an input"),
        (["check", *OR, "--jobs", "0"], 2, "number of jobs"),
        (["estimate", OR[0], "--memory", "lots"], 2, "such as 512M"),
        (["count", OR[0], "--timeout", "nan"], 2, "above 0"),
        (["count", "hard.cnf", "--timeout", "0.2", "--trace", "trace"], 3, "no answer after 0.2 s"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_no_file(arguments, status, cause, hard, capfd):
    assert main(list(map(str, arguments))) == status
    (line,) = capfd.readouterr().err.splitlines()
    assert cause in line and os.listdir() == [hard]


def test_a_full_disk():
    def tiny_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    done = cli(*OR, "-o", "trace", preexec_fn=tiny_files)
    assert (done.returncode, done.stderr, os.listdir()) == (
        2,
        "nnf2trace: trace: cannot write it: File too large\n",
        [],
    )


def test_a_huge_header_allocates_nothing():
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    done = cli(
        "check",
        OR[0],
        "-",
        input="p st 2000000000 2000000000 0\nd 2000000000 2000000000 0 0\n",
        preexec_fn=cap,
    )
    assert done.returncode == 1 and "[header]" in done.stderr


def test_a_closed_pipe_is_quiet():
    Path("f.cnf").write_text(generate.clause(1000))
    Path("f.nnf").write_text(generate.clause_dag(1000))
    with subprocess.Popen(
        [*COMMAND, "f.cnf", "f.nnf"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline() == b"p st 1000 1 0\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def interrupted(arguments, shown, number):
    """Runs with a terminal for standard error, and sends the signal once the bar shows a text."""
    terminal, far_end = pty.openpty()
    termios.tcsetwinsize(far_end, (24, 160))
    with subprocess.Popen(
        [*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=far_end, text=True
    ) as process:
        os.close(far_end)
        seen = b""
        while shown not in seen:
            seen += os.read(terminal, 4096)
        process.send_signal(number)
        out = process.communicate(timeout=30)[0]
    os.close(terminal)
    return process.returncode, out


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_estimate_answers(hard, number):
    status, out = interrupted(["estimate", hard, "--timeout", "100", "--save", "run"], b"samples", number)
    assert status == 0 and "c s approx arb int " in out and nnf2trace.stats("run").lower > 0


@pytest.mark.parametrize(
    "command", [["compile", "-o", "out"], ["certify", "-o", "out"], ["count"]], ids=lambda c: c[0]
)
def test_other_jobs_show_progress_and_stop_with_no_file(hard, command):
    assert interrupted([*command, hard], b"decisions", signal.SIGINT) == (130, "") and os.listdir() == [hard]


def test_accents_and_spaces_in_paths_under_an_ascii_locale():
    Path("größe 1.cnf").write_bytes("c 1 Größe\r\np cnf 2 1\r\n1 2 0\r\n".encode("utf-16"))
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = cli("dot", OR[1], "--formula", "größe 1.cnf", env=ascii_only, encoding="utf-8")
    assert done.returncode == 0 and "Größe" in done.stdout


def test_equivalent_ends_with_the_assignment():
    done = cli("equivalent", OR[1], CASES / "wrong/loses-a-model.nnf")
    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "v -1 2 0")
    assert cli("equivalent", OR[1], CASES / "dags/nested-decision-literal.nnf").returncode == 0


@pytest.mark.parametrize(
    "arguments, status",
    [
        (["equivalent", OR[1], CASES / "wrong/loses-a-model.nnf"], 1),
        (["equivalent", OR[1], CASES / "wrong/loses-a-model.nnf", "--json"], 1),
        (["equivalent", OR[1], OR[1]], 0),
        (["long.cnf", "wrong-at-the-end.nnf"], 1),
        (["certify", *OR, "-o", "/dev/stdout"], 2),
        (["count", OR[0], "--trace", "/dev/stdout"], 2),
        (["count", OR[0]], 0),
        (["--help"], 0),
    ],
)
def test_a_closed_pipe_turns_no_verdict_into_success(arguments, status):
    Path("long.cnf").write_text(generate.clause(1000))
    Path("wrong-at-the-end.nnf").write_text(generate.clause_dag(1000).replace("1001 1000 0", "1001 -1000 0"))
    near, far = os.pipe()
    os.close(near)
    done = cli(*arguments, capture_output=False, stdout=far, stderr=subprocess.PIPE)
    os.close(far)
    assert (done.returncode, done.stderr[:10]) == (status, "nnf2trace:" if status else "")


def test_an_internal_error_is_one_line_and_no_refutation():
    script = "import nnf2trace.cli.main as cli; cli._dispatch = lambda _: 1 // 0; cli.run()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and "internal error: ZeroDivisionError" in line


@pytest.mark.parametrize("command", ["certify", "translate"])
def test_the_main_job_starts_without_the_slow_imports(command):
    done = cli(command, *OR, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    libraries = {"gmpy2", "goatd", "lark", "numpy", "pydot", "pysat", "tqdm"}
    standard = {"concurrent", "hashlib", "logging", "multiprocessing", "shutil", "subprocess", "tempfile"}
    assert done.returncode == 0 and "nnf2trace.formats.dimacs" in loaded
    assert loaded & (libraries | standard) == set()
