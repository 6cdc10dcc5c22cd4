"""dsharp: github.com/QuMuLab/dsharp."""

import re
from pathlib import Path
from typing import ClassVar

from nnf2trace.cli.compilers.tool import Arguments, Call, Tool, only_file
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import InputError
from nnf2trace.core.numbers import exact


class Dsharp(Tool):
    format = "c2d"
    usage = "[-smoothNNF] [-Fnnf FILE] FORMULA"
    honoured = ("-Fnnf FILE", "-smoothNNF", "-disableAllLits", "-t S")
    tuning = ("-q", "-noPP", "-noCA", "-noCC", "-noNCB", "-noIBCP", "-cs MB")
    needing_real: ClassVar = {
        "-priority VARIABLES": "an order of decisions",
        "-noDynDecomp": "a DAG with no decomposition",
        "-FrA FILE": "dsharp's statistics",
    }
    refused: ClassVar = {"-Fgraph FILE": "a second, unverified copy of the DAG"}
    answer = re.compile(rb"# of solutions|#SAT|Pr\[satisfaction|Theory is unsat|Runtime:")
    timeout_line = " TIMEOUT !"

    def output(self, given: Arguments) -> Path | None:
        return Path(name) if (name := given.flags.get("-Fnnf")) else None

    def call(self, given: Arguments) -> Call:
        smooth, seconds = "-smoothNNF" in given.flags, given.flags.get("-t")
        if seconds is not None and not (re.fullmatch(r"(?a)\d{1,18}(\.\d+)?", seconds) and float(seconds)):
            raise InputError(f"-t takes a number of seconds above 0, not {seconds[:40]!a}")
        return Call(
            only_file(given.files),
            self.output(given),
            smooth=smooth,
            all_variables=smooth,
            all_literals=smooth and "-disableAllLits" not in given.flags,
            timeout=None if seconds is None else float(seconds),
        )

    def command(self, call: Call, draft: Path) -> list[str]:
        """Without -t: dsharp would write a DAG at its timeout, so we keep the time."""
        smoothing = ["-smoothNNF"] * call.smooth + ["-disableAllLits"] * (
            call.smooth and not call.all_literals
        )
        return ["-Fnnf", str(draft), *smoothing, str(call.formula)]

    def lines(self, count: Value, seconds: float) -> list[str]:
        text = exact(count)
        counted = ["Verified by nnf2trace.", f"# of solutions:\t\t{text}", f"#SAT (full):   \t\t{text}"]
        unsatisfiable = ["Theory is unsat."] * (count == 0)
        return [*counted, f"Runtime:{seconds:.3f}", *unsatisfiable]
