"""A stand-in's command line: `own` or `wrap`, the compiler's name, and then the client's arguments."""

import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.cli.compilers import job, real
from nnf2trace.cli.compilers.c2d import C2d
from nnf2trace.cli.compilers.d4 import D4
from nnf2trace.cli.compilers.d4_version_2 import D4Version2
from nnf2trace.cli.compilers.dsharp import Dsharp
from nnf2trace.cli.compilers.tool import Arguments, Call, Tool
from nnf2trace.cli.printing import say, show
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import InputError, Notice, OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import require_writable

TOOLS: dict[str, Tool] = {"d4": D4(), "dsharp": Dsharp(), "c2d": C2d(), "cnf2dDNNF": C2d()}
_OTHER_NAMES = {"c2d": ["cnf2dDNNF"], "cnf2dDNNF": ["c2d"]}


def dispatch(arguments: Sequence[str]) -> int:
    mode, name, *words = arguments
    tool = D4Version2() if name == "d4" and D4Version2.is_meant(words) else TOOLS[name]
    wrapping = mode == "wrap"
    if not {"-h", "-help", "--help"}.isdisjoint(words):
        show(tool.help(name))
        return 0
    given = tool.parse(words, wrapping=wrapping)
    if output := tool.output(given):
        refuse_overwriting(output, *given.files, *(given.flags.get(flag) for flag in tool.inputs))
        job.clear(output)
    if given.faults:
        raise InputError(given.faults[0], name)
    call = tool.call(given)
    if wrapping and call.formula.exists() and not call.formula.is_file():
        raise InputError("the real compiler must read this too, so it cannot be a pipe", str(call.formula))
    require_writable(call.output)
    clock = Clock.start(call.timeout)
    with warnings.catch_warnings():
        warnings.simplefilter("always", Notice)
        warnings.showwarning = lambda message, *_, **__: say(str(message))
        try:
            formula = job.question(tool, given, call.formula, clock)
            if wrapping:
                count, log = _wrap(name, tool, given, call, formula, clock)
            else:
                count, log = _own(tool, call, formula, clock), []
        except OutOfTime:
            if tool.timeout_line is None:
                raise
            show([tool.timeout_line])
            return 0  # as the real compiler; its clients look for the line
    show([*log, *tool.lines(count, clock.deadline.elapsed)])
    return 0


def _own(tool: Tool, call: Call, formula: Formula, clock: Clock) -> Value:
    if call.output is None:
        return job.count(formula, None, clock)
    make = partial(job.compile_own, formula, call, tool.format, clock=clock)
    return job.deliver(formula, call, tool.format, "nnf2trace", make, clock)


def _wrap(
    name: str, tool: Tool, given: Arguments, call: Call, formula: Formula, clock: Clock
) -> tuple[Value, list[str]]:
    """With what the real compiler printed, less its own answers."""
    tool, program, flags = _real_compiler(name, tool, given)
    log: list[bytes] = []

    def make(draft: Path) -> None:
        log.extend(real.run(program, [*flags, *tool.command(call, draft)], draft, clock))

    count = job.deliver(formula, call, tool.format, program, make, clock)
    return count, [line.decode(errors="replace") for line in log if not tool.answer.match(line)]


def _real_compiler(name: str, tool: Tool, given: Arguments) -> tuple[Tool, str, list[str]]:
    """With its path, and the client's flags that it should get."""
    for other in (name, *_OTHER_NAMES.get(name, ())):
        if program := real.find(other):
            return tool, program, given.for_real
    # ProbLog calls cnf2dDNNF whenever there is one, so our stand-in must lead it back to its own dsharp.
    needs_c2d = any(spelling.split()[0] in given.flags for spelling in tool.needing_real)
    if name == "cnf2dDNNF" and not needs_c2d and (program := real.find("dsharp")):
        return TOOLS["dsharp"], program, []
    raise InputError(f"there is no real {name} on PATH; install it, or write the stand-ins without --wrap")
