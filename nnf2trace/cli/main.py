"""Finds the command, and turns whatever stops it into one line and an exit status."""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from itertools import takewhile
from types import ModuleType
from typing import TYPE_CHECKING, NoReturn

from nnf2trace import __version__
from nnf2trace.cli.deferring import defer
from nnf2trace.cli.printing import show
from nnf2trace.core.errors import Error, InputError, Notice, OutOfMemory

if TYPE_CHECKING:
    from nnf2trace.cli.options import Parser

Dispatch = Callable[[Sequence[str]], int]  # for a program with a command line of its own, such as a stand-in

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
    "importance": "rank the basic events of a fault tree",
    "encode": "write a fault tree or a feature model as DIMACS",
    "compile": "make a Decision-DNNF or a CCDD of a formula",
    "stand-ins": "write verified programs that stand in for d4, dsharp and c2d",
    "extract": "recover the DAG inside a trace",
    "convert": "write a DAG in another format",
    "stats": "print a DAG's size, properties and count",
    "equivalent": "test whether two DAGs have the same models",
    "dot": "draw a DAG, a trace or a model",
}
_ASKING = ("-h", "--help", "help")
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

`nnf2trace help COMMAND` says more, and `nnf2trace --version` gives the version.
Exit status: 0 done, 1 refuted, 2 unusable input, 3 out of time or memory."""


class Terminated(KeyboardInterrupt):
    """SIGTERM or SIGHUP, which unwind as Ctrl-C does, so that no half-written file stays."""


def _terminate(number: int, _: object) -> NoReturn:
    raise Terminated(number)


def _parser(command: str) -> "tuple[ModuleType, Parser]":
    # Only now, so that Ctrl-C during these imports is handled, and no garbage collection slows them.
    from nnf2trace.cli.options import Parser

    module = import_module(f"nnf2trace.cli.{command.replace('-', '_')}")
    parser = Parser(command, module.__doc__ or "")
    module.configure(parser)
    return module, parser


def _unknown(word: str, what: str) -> InputError:
    from difflib import get_close_matches

    close = get_close_matches(word, COMMANDS, n=1)
    advice = f"did you mean `{close[0]}`?" if close else "see `nnf2trace --help`"
    return InputError(f"`{word}` is {what}; {advice}")


def _is_value(option: str, word: str) -> bool:
    """Whether the word belongs to the option before it. The command is not known yet, so any may be meant."""
    if option[:1] != "-" or option == "-" or "=" in option:
        return False
    likely = [word, "translate"] if word in COMMANDS else ["translate"]
    answers = (_parser(command)[1].takes_value(option) for command in [*likely, *COMMANDS])
    return next((answer for answer in answers if answer is not None), word not in COMMANDS)


def _command(arguments: Sequence[str]) -> tuple[str, Sequence[str]]:
    """It is the first word that is neither an option nor an option's value."""
    for at, word in enumerate(arguments):
        if word == "--":
            break
        if (word.startswith("-") and word != "-") or (at and _is_value(arguments[at - 1], word)):
            continue
        if word in COMMANDS:
            return word, [*arguments[:at], *arguments[at + 1 :]]
        if word.replace("-", "").isalpha() and not os.path.exists(word):
            raise _unknown(word, "neither a command nor a file")
        break
    return "translate", arguments


def _dispatch(arguments: Sequence[str]) -> int:
    if len(arguments) > 1 and arguments[0] in _ASKING and arguments[1] not in _ASKING:
        if arguments[1] not in COMMANDS:
            raise _unknown(arguments[1], "no command")
        arguments = [arguments[1], "--help"]
    if not arguments or arguments[0] in _ASKING:
        listed = "\n".join(f"  {name:<11} {summary}" for name, summary in COMMANDS.items())
        if not arguments:
            print(_HELP.format(commands=listed), file=sys.stderr)
            return InputError.status
        show([_HELP.format(commands=listed)])
        return 0
    if arguments[0] == "--version":
        show([f"nnf2trace {__version__}"])
        return 0
    from nnf2trace.cli.console import Console

    name, rest = _command(arguments)
    module, parser = _parser(name)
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


def _fail(error: Error, arguments: Sequence[str]) -> int:
    from nnf2trace.cli.failure import fail

    return fail(error, as_json="--json" in takewhile(lambda word: word != "--", arguments))


def main(arguments: Sequence[str], dispatch: Dispatch | None = None) -> int:
    try:
        return (dispatch or _dispatch)(arguments)
    except Error as raised:
        error = raised
    except MemoryError:
        error = OutOfMemory("out of memory")
    except KeyboardInterrupt as stop:
        error = Error("interrupted")
        error.status = 128 + (int(stop.args[0]) if isinstance(stop, Terminated) else signal.SIGINT)
    return _fail(error, arguments)


def run(dispatch: Dispatch | None = None) -> NoReturn:
    gc.disable()  # the work makes millions of small objects, and no cycles
    sys.setswitchinterval(2e-4)  # a checker's thread needs the GIL often, and for a short time
    defer("inspect")  # `dataclasses` needs it only for a class without a docstring
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, _terminate)
    try:
        status = main(sys.argv[1:], dispatch)
    except SystemExit as helped:
        status = int(helped.code or 0)
    except Exception as bug:  # Python's own status for this is 1, which would say "refuted"
        if sys.flags.dev_mode:
            raise
        status = _fail(Error(f"internal error: {bug!r:.200}; PYTHONDEVMODE=1 shows where"), sys.argv)
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)  # freeing a large DAG node by node would take a tenth of the run
