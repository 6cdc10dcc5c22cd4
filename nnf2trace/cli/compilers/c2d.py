"""c2d, which older releases name cnf2dDNNF. It writes the DAG of FORMULA to FORMULA.nnf."""

import re
from pathlib import Path
from typing import ClassVar

from nnf2trace.cli.compilers.tool import Arguments, Call, Tool
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import InputError
from nnf2trace.core.numbers import exact


class C2d(Tool):
    format = "c2d"
    usage = "-in FORMULA [-smooth_all] [-count]"
    # -in_memory is not passed on, since there must be a file to certify.
    honoured = ("-in FORMULA", "-smooth", "-smooth_all", "-count", "-in_memory")
    tuning = (
        *("-reduce", "-keep_trivial_cls", "-dt_method N", "-dt_count N", "-dt_in FILE"),
        *("-cache_size MB", "-nnf_block_size MB"),
    )
    needing_real: ClassVar = {"-force FILE": "an order of decisions", "-dt_out FILE": "c2d's dtree"}
    refused: ClassVar = {
        **dict.fromkeys(["-exist FILE", "-suppress_ane", "-determined FILE"], "a DAG that forgets variables"),
        **dict.fromkeys(["-simplify", "-simplify_s"], "a simplified formula"),
        "-minimize": "only the models with the fewest true variables",
        "-check_entailment": "c2d's own test of the DAG",
        "-visualize": "pictures",
    }
    answer = re.compile(rb"Counting|Total Time|.*\d models")

    def output(self, given: Arguments) -> Path | None:
        return Path(f"{name}.nnf") if (name := given.flags.get("-in")) else None

    def call(self, given: Arguments) -> Call:
        if given.files or "-in" not in given.flags:
            raise InputError("expected `-in FORMULA`, and no other file; see --help")
        all_variables = "-smooth_all" in given.flags
        smooth = all_variables or "-smooth" in given.flags
        return Call(Path(given.flags["-in"]), self.output(given), smooth=smooth, all_variables=all_variables)

    def command(self, call: Call, draft: Path) -> list[str]:
        beside = draft.with_suffix("")
        beside.symlink_to(call.formula.resolve())
        smoothing = ["-smooth_all" if call.all_variables else "-smooth"] * call.smooth
        return ["-in", str(beside), *smoothing]

    def lines(self, count: Value, seconds: float) -> list[str]:
        counted = f"Counting...{exact(count)} models / {seconds:.3f}s"
        return ["Verified by nnf2trace.", counted, f"Total Time: {seconds:.3f}s"]
