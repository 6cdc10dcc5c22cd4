"""Finds the command, and turns whatever stops it into one line and an exit status."""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from nnf2trace import __version__
from nnf2trace.cli.printing import say, show
from nnf2trace.core.errors import Error, InputError, Notice, OutOfMemory

COMMANDS = {
    "translate": "turn a compiler's DAG into a proof (the default command)",
    "check": "verify a proof, and print the count",
    "certify": "prove and check in one go, with or without a DAG",
    "count": "count exactly, by search, enumeration or dynamic programming",
    "estimate": "estimate a count that is out of reach, with bounds",
    "enumerate": "list the models as disjoint cubes",
    "marginals": "count for each variable the models in which it is true",
    "sample": "draw models, uniformly or by weight",
    "mpe": "find a heaviest model",
    "compile": "make a Decision-DNNF or a CCDD of a formula",
    "extract": "recover the DAG inside a trace",
    "convert": "write a DAG in another format",
    "stats": "print a DAG's size, properties and count",
    "equivalent": "test whether two DAGs have the same models",
    "dot": "draw a DAG or a trace",
}
_HELP = """\
usage: nnf2trace FORMULA DAG > PROOF
       nnf2trace COMMAND ...

Model counts that you can trust.

commands:
{commands}

examples:
  nnf2trace formula.cnf d4.nnf > trace
  nnf2trace check formula.cnf trace
  nnf2trace certify formula.cnf
  nnf2trace marginals formula.cnf --assume=3,-7
  nnf2trace estimate formula.cnf --timeout 600

`nnf2trace COMMAND --help` says more, and `nnf2trace --version` gives the version.
Exit status: 0 done, 1 refuted, 2 unusable input, 3 out of time or memory."""


class Terminated(KeyboardInterrupt):
    """SIGTERM or SIGHUP, which unwind as Ctrl-C does, so that no half-written file stays."""


def _terminate(number: int, _: object) -> NoReturn:
    raise Terminated(number)


def _command(arguments: Sequence[str]) -> tuple[str, Sequence[str]]:
    first = arguments[0]
    if first in COMMANDS:
        return first, arguments[1:]
    if first.isalpha() and not os.path.exists(first):
        from difflib import get_close_matches

        close = get_close_matches(first, COMMANDS, n=1)
        advice = f"did you mean `{close[0]}`?" if close else "see `nnf2trace --help`"
        raise InputError(f"`{first}` is neither a command nor a file; {advice}")
    return "translate", arguments


def _dispatch(arguments: Sequence[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help", "help"):
        listed = "\n".join(f"  {name:<11} {summary}" for name, summary in COMMANDS.items())
        if not arguments:
            print(_HELP.format(commands=listed), file=sys.stderr)
            return InputError.status
        show([_HELP.format(commands=listed)])
        return 0
    if arguments[0] == "--version":
        show([f"nnf2trace {__version__}"])
        return 0
    # Only now, so that Ctrl-C during these imports is handled, and no garbage collection slows them.
    from nnf2trace.cli.console import Console
    from nnf2trace.cli.options import Parser

    name, rest = _command(arguments)
    module = import_module(f"nnf2trace.cli.{name}")
    parser = Parser(name, module.__doc__ or "")
    module.configure(parser)
    options = parser.parse(rest)
    with Console(options) as console, warnings.catch_warnings():
        warnings.simplefilter("always", Notice)
        warnings.showwarning = lambda message, *_, **__: console.notice(message)
        try:
            module.run(options, console)
        except BrokenPipeError:
            if getattr(options, "output", None) != "-":
                raise InputError("cannot write an output: the reader of its pipe has gone") from None
    return 0  # also if the reader of standard output has all that it wants, as with `| head`


def main(arguments: Sequence[str]) -> int:
    try:
        return _dispatch(arguments)
    except Error as error:
        say(str(error))
        return error.status
    except MemoryError:
        say("out of memory")
        return OutOfMemory.status
    except KeyboardInterrupt as stop:
        say("interrupted")
        return 128 + (int(stop.args[0]) if isinstance(stop, Terminated) else signal.SIGINT)


def run() -> NoReturn:
    gc.disable()  # the work makes millions of small objects, and no cycles
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, _terminate)
    try:
        status = main(sys.argv[1:])
    except SystemExit as helped:
        status = int(helped.code or 0)
    except Exception as bug:  # Python's own status for this is 1, which would say "refuted"
        if sys.flags.dev_mode:
            raise
        say(f"internal error: {bug!r:.200}; PYTHONDEVMODE=1 shows where")
        status = Error.status
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)  # freeing a large DAG node by node would take a tenth of the run
