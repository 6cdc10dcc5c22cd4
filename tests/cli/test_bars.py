"""The progress bar of each long command, as a pseudo-terminal gets it."""

import os
import pty
import re
import subprocess
import termios
from pathlib import Path

import pytest

import generate
from support import COMMAND


def bars(arguments):
    """Each line that is drawn, until the caller has seen enough."""
    terminal, far_end = pty.openpty()
    termios.tcsetwinsize(far_end, (24, 200))
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL, stderr=far_end) as process:
        os.close(far_end)
        try:
            rest = b""
            while True:
                *lines, rest = (rest + os.read(terminal, 4096)).split(b"\r")
                yield from filter(None, (line.decode().strip() for line in lines))
        finally:
            process.terminate()
            os.close(terminal)


@pytest.mark.parametrize(
    "command, stage, figure, changes",
    [
        # Long enough for the relaxations and the exact count to have had decompositions of their own.
        ("estimate hard.cnf --timeout 600", "estimating", r"([\d,]+) samples", 22),
        ("count hard.cnf --no-preprocess", "searching", r"([\d,]+) decisions", 3),
        ("certify hard.cnf --no-preprocess", "searching", r"([\d,]+) decisions", 3),
        ("marginals hard.cnf --no-preprocess", "searching", r"([\d,]+) decisions", 3),
        ("enumerate hard.cnf", "enumerating", r"([\d,]+) cubes", 3),
        ("sample easy.cnf --samples 1000000000", "sampling", r"([\d,]+) samples", 3),
    ],
    ids=lambda value: str(value).split()[0],
)
def test_the_bar_keeps_to_its_stage_and_moves_on(command, stage, figure, changes):
    Path("hard.cnf").write_text(generate.pigeons(12))
    Path("easy.cnf").write_text(generate.pigeons(2))
    seen = []
    for line in bars(command.split()):
        assert not seen or line.startswith(stage)
        if line.startswith(stage) and (found := re.search(figure, line)):
            seen.append(int(found[1].replace(",", "")))
        if len(set(seen)) > changes:
            break
    assert seen == sorted(seen)
