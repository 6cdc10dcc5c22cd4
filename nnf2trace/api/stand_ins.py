import os
import shlex
import stat
import sys
from contextlib import suppress
from pathlib import Path

from nnf2trace.api.arguments import checked
from nnf2trace.core.errors import InputError
from nnf2trace.formats.output import reporting

NAMES = ("d4", "dsharp", "c2d", "cnf2dDNNF")
# Users keep these programs, so this opening and the command after it must stay valid.
_OPENING = b"#!/bin/sh\n# A stand-in, written by `nnf2trace stand-ins`.\n"


@checked
def stand_ins(folder: str | os.PathLike[str], *, wrap: bool = False) -> tuple[Path, ...]:
    """Writes the programs d4, dsharp, c2d and cnf2dDNNF into `folder`, and returns their paths.

    Each takes that compiler's flags, and gives a DAG or a count only once it is verified.
    With `wrap` the DAG comes from the real compiler on PATH, and not from `compile`.
    """
    programs = tuple(Path(folder, name) for name in NAMES)
    for program in programs:
        if os.path.lexists(program) and not is_stand_in(program):
            raise InputError("this is no stand-in, so it stays; choose another folder", os.fspath(program))
    with reporting(os.fspath(folder)):
        os.makedirs(folder, exist_ok=True)
    for program in programs:
        # -P, since a client may run in a folder with modules of its own.
        command = [
            sys.executable,
            "-P",
            "-m",
            "nnf2trace.cli.compilers",
            "wrap" if wrap else "own",
            program.name,
        ]
        _install(program, _OPENING + os.fsencode(f'exec {shlex.join(command)} "$@"\n'))
    return programs


def is_stand_in(path: str | os.PathLike[str]) -> bool:
    with suppress(OSError):
        if stat.S_ISREG(os.stat(path).st_mode):  # reading a pipe would wait
            with open(path, "rb") as file:
                return file.read(len(_OPENING)) == _OPENING
    return False


def _install(program: Path, text: bytes) -> None:
    """In one step, since a client may run it at any moment."""
    draft = program.with_name(f".{os.urandom(6).hex()}.part")
    with reporting(os.fspath(program)):
        try:
            with open(draft, "xb", opener=lambda file, flags: os.open(file, flags, 0o777)) as file:
                file.write(text)
            draft.replace(program)
        finally:
            draft.unlink(missing_ok=True)
