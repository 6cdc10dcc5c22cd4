"""One call of a stand-in. The DAG is made in a private folder and certified there, and only then handed over."""

import io
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from nnf2trace.api.certify import certify
from nnf2trace.api.compile import compile
from nnf2trace.api.dags import read_dag
from nnf2trace.api.formulas import read_formula
from nnf2trace.cli.compilers import nnf_lines
from nnf2trace.cli.compilers.tool import Arguments, Call, Tool
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError, OutOfMemory
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats import dialects
from nnf2trace.formats.output import reporting, write_chunks, writing
from nnf2trace.formats.source import opened

_DESCRIPTORS = ("/dev/std", "/dev/fd/", "/proc/")  # the file behind one may be a log
_COPY_BYTES = 2**20


def clear(output: Path) -> None:
    """Removes an earlier DAG, which a client could take for the answer to a call that fails.

    Any other file stays. It may be the empty one that a client will open, or a formula named by mistake.
    """
    is_dag = False
    if output.is_file() and not str(output.absolute()).startswith(_DESCRIPTORS):
        with suppress(InputError), opened(output) as source:
            is_dag = dialects.dialect(source, dialects.DAGS) in dialects.DAGS
    if is_dag:
        with reporting(str(output)):
            output.resolve().unlink()


def question(tool: Tool, given: Arguments, path: Path, clock: Clock) -> Formula:
    """The clauses, with such weights and shown variables as the real compiler would take."""
    with opened(path, clock) as source:
        text = b"".join(block for _, block in source.blocks())
    stream = io.BytesIO(text)
    stream.name = str(path)
    return tool.question(given, read_formula(stream, unweighted=True, unprojected=True, clock=clock), text)


def compile_own(formula: Formula, call: Call, format: str, draft: Path, clock: Clock) -> None:
    """Unverified, since `deliver` certifies the file, and gets the count from that."""
    compile(formula, draft, to=format, smooth=call.smooth, verify=False, progress=_watching(clock))
    if call.all_literals:
        with reporting(str(draft)):
            nnf_lines.add_missing_literals(draft, clock)


def count(formula: Formula, dag: Dag | None, clock: Clock) -> Value:
    result = certify(formula, dag, progress=_watching(clock))
    if result.count is None or not result.verified:
        raise OutOfMemory("only bounds on the count could be proved")
    if dag is not None and result.dag is None:
        raise InputError("the count is proved, but the DAG could not be judged", dag.file)
    return result.count


def deliver(
    formula: Formula, call: Call, format: str, maker: str, make: Callable[[Path], object], clock: Clock
) -> Value:
    """Has `make` write a DAG to the path that it is given, and returns the count that was proved along it."""
    with reporting("a temporary folder"):
        private = TemporaryDirectory(prefix="nnf2trace-")
    with private as folder:
        draft, name = Path(folder, "formula.cnf.nnf"), f"the DAG of {maker}"
        make(draft)
        with io.FileIO(draft) as file:
            file.name = name
            dag = read_dag(file, clock=clock)
        if dag.format != format:
            raise InputError(f"it is in {dag.format}'s format, where clients expect {format}'s", name)
        # Without the weights, since a wrong model may weigh 0.
        models = count(replace(formula, weights=None), dag, clock)
        total = count(formula, dag, clock) if formula.weights else models
        if format == "c2d":
            nnf_lines.require_as_asked(draft, name, call, formula.variables, models, clock)
        with open(draft, "rb") as verified, writing(call.output, clock) as write:
            write_chunks(iter(lambda: verified.read(_COPY_BYTES), b""), write, clock)
    return total


def _watching(clock: Clock) -> Reporter:
    """In place of a `timeout`, near which `certify` would settle for bounds, and leave part of the DAG unseen."""
    return lambda _: clock.tick()
