"""The real compiler behind a stand-in that wraps."""

import math
import os
import subprocess
from collections.abc import Sequence
from pathlib import Path

from nnf2trace.api.stand_ins import is_stand_in
from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock

# The programs that stand-ins are running above us. One of them may be a script that calls a stand-in again.
_RUNNING = "NNF2TRACE_WRAPPING"


def _running() -> list[str]:
    return os.environ.get(_RUNNING, "").splitlines()


def find(name: str) -> str | None:
    """The first program of that name on PATH that is no stand-in."""
    for folder in os.get_exec_path():
        path = os.path.abspath(os.path.join(folder, name))
        is_program = os.path.isfile(path) and os.access(path, os.X_OK)
        if is_program and not is_stand_in(path) and os.path.realpath(path) not in _running():
            return path
    return None


def run(program: str, arguments: Sequence[str], draft: Path, clock: Clock) -> list[bytes]:
    """Has it write `draft`, and returns the lines that it printed."""
    log = draft.with_name("log")
    environment = os.environ | {_RUNNING: "\n".join([*_running(), os.path.realpath(program)])}
    try:
        with open(log, "wb") as printed:
            process = subprocess.Popen([program, *arguments], stdout=printed, env=environment)
    except OSError as error:
        raise InputError(f"cannot run it: {error.strerror}", program) from None
    try:
        while _is_running(process, clock):
            clock.tick()
    finally:
        process.kill()
        process.wait()
    lines = log.read_bytes().splitlines()
    if status := process.returncode:
        how = f"failed with status {status}" if status > 0 else f"was ended by signal {-status}"
        last = f"; its last line was {lines[-1][:200].decode(errors='replace')!a}" if lines else ""
        raise InputError(f"it {how}{last}", program)
    if not draft.is_file():
        raise InputError("it wrote no DAG", program)
    return lines


def _is_running(process: subprocess.Popen[bytes], clock: Clock) -> bool:
    try:
        process.wait(None if clock.deadline.stop == math.inf else POLL_SECONDS)
    except subprocess.TimeoutExpired:
        return True
    return False
