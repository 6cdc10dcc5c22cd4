"""Runs the checker that is proved correct in Coq, a program of its own. See docs/reference/formal.md.

It reads plain ASCII in one spelling, so it gets the formula as our reader understood it, and a decoded copy of any
proof that is compressed, in another encoding or in a pipe.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from nnf2trace.checking import shards
from nnf2trace.checking.proofs import proof_format, require_weighable
from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Complex
from nnf2trace.core.count import Count
from nnf2trace.core.errors import Error, InputError, OutOfMemory, WrongProof
from nnf2trace.core.formula import Formula, Weight
from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock
from nnf2trace.formats import manifest
from nnf2trace.formats.output import reporting, write_lines
from nnf2trace.formats.source import Input, opened

PROGRAM = "nnf2trace-formal"
_VERSION = f"{PROGRAM} 2"
_INSTALL = "run `formal/install` in a checkout of nnf2trace"
_UNEVEN = "whose weights differ"  # in its refusal of a kernel
_FORMULA, _PROOF = "formula", "proof"  # in the folder where the program runs


def program() -> str:
    """Where the program is: beside the `nnf2trace` command, or else on PATH."""
    beside = [sysconfig.get_path("scripts"), os.path.dirname(sys.executable)]
    found = shutil.which(PROGRAM, path=os.pathsep.join(beside)) or shutil.which(PROGRAM)
    if found is None:
        raise InputError(f"--formal needs the program {PROGRAM}, which is not installed; {_INSTALL}")
    try:
        said = subprocess.run([found, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=10)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"cannot run it: {error}; {_INSTALL}", found) from None
    if said.stdout.strip() != _VERSION.encode():
        raise InputError(f"this is not the formal checker of this release; {_INSTALL}", found)
    return os.path.abspath(found)


def dimacs_lines(formula: Formula) -> Iterator[str]:
    """All that the question depends on, with both weights of each shown variable that has one."""
    yield f"p cnf {formula.variables} {len(formula.clauses)}"
    if formula.shown is not None:
        yield " ".join(["c p show", *map(str, sorted(formula.shown)), "0"])
    if formula.weights is not None:
        yield "c t wmc" if formula.shown is None else "c t pwmc"
        for variable in filter(formula.shows, set(map(abs, formula.weights))):
            for literal in (variable, -variable):
                weight = formula.weights.get(literal, 1)
                parts = (weight.real, weight.imag) if weight.imag else (weight.real,)
                ratios = [f"{numbers.digits(x.numerator)}/{numbers.digits(x.denominator)}" for x in parts]
                yield " ".join(["c p weight", str(literal), *ratios, "0"])
    for clause in formula.clauses:
        yield " ".join([*map(str, clause), "0"])


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with reporting("the temporary folder"):
        folder = tempfile.TemporaryDirectory(prefix="nnf2trace-")
    with folder as name:
        yield Path(name)


def verify(
    formula: Formula,
    proof: Input,
    clock: Clock,
    name: str | None = None,
    unfolded: Callable[[Path, str], bool] | None = None,
) -> Count:
    """What the program proves from a mice+ trace, or from a folder of them. Errors call a trace by `name`.

    `unfolded` may replace a trace whose kernels the program cannot weigh, and says whether it did.
    """
    command = [program(), _FORMULA, _PROOF]
    with scratch_folder() as scratch:
        with reporting(str(scratch)):
            with open(scratch / _FORMULA, "wb") as file:
                write_lines(dimacs_lines(formula), file.write, clock)
            if isinstance(proof, str | os.PathLike) and os.path.isdir(proof):
                names = _place_shards(formula, os.fspath(proof), scratch / _PROOF, clock)
            else:
                own_name = _place(formula, proof, scratch / _PROOF, clock)
                names = {_PROOF: name or own_name}
        with clock.stage("checking formally"):
            done = _run(command, scratch, clock)
            is_uneven = done.returncode == 2 and _UNEVEN in done.stderr and _PROOF in names
            if is_uneven and unfolded and unfolded(scratch / _PROOF, names[_PROOF] or _PROOF):
                done = _run(command, scratch, clock)
    if done.returncode:
        raise _failure(done, names | {_FORMULA: formula.file})
    return _count(formula, done.stdout)


def _place(formula: Formula, proof: Input, path: Path, clock: Clock) -> str:
    """Puts the trace at `path`, as plain text. Returns the name by which the user knows it."""
    with opened(proof, clock) as source:
        if proof_format(formula, source) != "mice_plus":
            raise source.error("the formal checker reads only mice+; write the proof with --format mice+")
        if isinstance(proof, str | os.PathLike) and proof != "-" and _holds(proof, next(source.peek())[1]):
            path.symlink_to(os.path.realpath(proof))
        else:
            with open(path, "wb") as copy:
                copy.writelines(block for _, block in source.blocks())
        return source.name


def _holds(path: str | os.PathLike[str], text: bytes) -> bool:
    """Whether it is a regular file that starts with the text, and so needs no decoding."""
    if not os.path.isfile(real := os.path.realpath(path)):
        return False
    with open(real, "rb") as file:
        return file.read(len(text)) == text


def _place_shards(formula: Formula, folder: str, copy: Path, clock: Clock) -> dict[str, str | None]:
    """Returns the user's name for each file."""
    listed = shards.read(formula, folder, clock)
    numbered = [shard._replace(file=str(number)) for number, shard in enumerate(listed)]
    copy.mkdir()
    (copy / manifest.NAME).write_text("\n".join([*manifest.lines(formula, numbered), ""]))
    names: dict[str, str | None] = {f"{_PROOF}/{manifest.NAME}": os.path.join(folder, manifest.NAME)}
    for old, new in zip(listed, numbered, strict=True):
        names[f"{_PROOF}/{new.file}"] = _place(
            formula, shards.file_in(folder, old.file), copy / new.file, clock
        )
    return names


def _run(command: list[str], folder: Path, clock: Clock) -> subprocess.CompletedProcess[str]:
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="ascii",
        errors="replace",
    ) as process:
        try:
            while True:
                clock.tick()
                with suppress(subprocess.TimeoutExpired):
                    output, errors = process.communicate(timeout=POLL_SECONDS)
                    return subprocess.CompletedProcess(command, process.returncode, output, errors)
        finally:
            process.kill()


def _failure(done: subprocess.CompletedProcess[str], names: dict[str, str | None]) -> Error:
    said = done.stderr.strip().rpartition("\n")[2]
    if done.returncode == -signal.SIGKILL or "out of memory" in said or "allocate memory" in done.stderr:
        return OutOfMemory("the formal checker ran out of memory")
    found = re.fullmatch(r"([\w/]+)(?::(\d+))?: (.*?(?:\[([\w-]+)\])?)", said)
    if not found or found[1] not in names or done.returncode not in (1, 2):
        return Error(f"the formal checker failed with status {done.returncode}: {said[:200]}")
    message, file, line = _shortened(found[3]), names[found[1]], int(found[2]) if found[2] else None
    if done.returncode == 2:
        return InputError(message, file, line)
    error = WrongProof(message, file, line)
    error.condition = found[4]
    return error


def _shortened(message: str) -> str:
    return " ".join(map(numbers.shortened, message.split()))


def _count(formula: Formula, output: str) -> Count:
    said = dict(line.split(" ", 1) for line in output.splitlines())
    if said.get("s") != "VERIFIED":
        raise Error("the formal checker ended without a verdict")
    models = Count.between(numbers.integer(said["fewest"]), numbers.integer(said["most"]), verified=True)
    if formula.weights is None:
        return replace(models, formal=True)
    require_weighable(formula, models)
    lower, upper = _value(said["lightest"]), _value(said["heaviest"])
    return replace(models, lower=lower, upper=upper, weighted=True, formal=True)


def _value(text: str) -> Weight:
    """A complex one has two words."""
    real, *imag = map(_fraction, text.split())
    return Complex(real, *imag) if imag else real


def _fraction(text: str) -> Fraction:
    top, _, bottom = text.partition("/")
    return Fraction(numbers.integer(top), numbers.integer(bottom or "1"))
