"""The script that the Model Counting Competition calls."""

import os
import re
import subprocess
import sys

import pytest

from stand_in_support import first_on_path, script, write
from support import ROOT

FORMULA = "c t pwmc|p cnf 3 2|c p show 1 3 0|c p weight 1 0.5 0|c p weight -1 0.25 0|1 2 0"


def run(*arguments, **keywords):
    command = [ROOT / "scripts/starexec_run_default", *arguments]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **keywords)


@pytest.mark.parametrize(
    "task, answer",
    [("pwmc", "float 1.5"), ("wmc", "float 2.5"), ("pmc", "int 4"), ("mc", "int 6"), (None, "float 1.5")],
)
def test_each_track_prints_only_the_competitions_lines(task, answer, monkeypatch):
    first_on_path(monkeypatch, os.path.dirname(sys.executable))
    if task:
        done = run(
            f"--task={task}", "--timeout=60", "--maxrss=4", "--tmpdir=.", "--maxtmp=1", write("f", FORMULA)
        )
    else:
        done = run(input=FORMULA.replace("|", "\n"))
    lines = done.stdout.splitlines()
    assert done.returncode == 0 and all(re.match("c o |c s |s ", line) for line in lines)
    assert {"s SATISFIABLE", f"c s type {task or 'pwmc'}", f"c s exact arb {answer}"} <= set(lines)
    assert "announces 2 clauses" in done.stdout


def test_the_limits_leave_room(monkeypatch):
    script("bin/nnf2trace", 'echo "$@" "$TMPDIR"')
    first_on_path(monkeypatch, "bin")
    monkeypatch.setenv("STAREXEC_WALLCLOCK_LIMIT", "3600")
    monkeypatch.setenv("STAREXEC_MAX_MEM", "32000")
    assert run("f", "scratch").stdout == "certify f --timeout=3418 --memory=16000M scratch\n"
    assert (
        run("--timeout=2", "--maxrss=1", "--tmpdir=t", "f").stdout
        == "certify f --timeout=1 --memory=512M t\n"
    )


@pytest.mark.parametrize(
    "word, cause",
    [("--task=max", "unknown flag"), ("--maxrss=1+1", "whole number"), ("gone", "gone: cannot read")],
)
def test_a_mistake_is_a_comment_and_a_failure(word, cause, monkeypatch):
    first_on_path(monkeypatch, os.path.dirname(sys.executable))
    done = run(word)
    assert done.returncode == 2 and re.fullmatch(f"c o .*{cause}.*\n", done.stdout)
