"""Rank the basic events of a fault tree, exactly and from a checked proof.
With P the top event's probability, and P1 and P0 the same if an event of probability p does and does not occur:

  birnbaum = P1 - P0      criticality = p (P1 - P0) / P      diagnosis = p P1 / P
  raw (risk achievement worth) = P1 / P      rrw (risk reduction worth) = P / P0

examples:
  nnf2trace importance tree.xml
  nnf2trace importance tree.xml --assume=PumpA,-Grid --csv > factors.csv
"""

from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import cast

from nnf2trace.api.importance import importance
from nnf2trace.cli.answers import as_json, decimal, printable, probability
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.core.errors import InputError
from nnf2trace.core.importance import Factor, Factors, Importance
from nnf2trace.core.numbers import Number, exact, rounded
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.tables import as_text, record

_COLUMNS = list(Factors.__annotations__)
_WIDEST = 48  # a longer name shifts only its own row


def configure(parser: Parser) -> None:
    parser.add_argument("formula", metavar="FAULT-TREE", help="in Open-PSA XML, or - for standard input")
    parser.fault_tree()
    parser.assumptions("set these events, by name: Pump has failed, and -Pump works")
    parser.search()
    parser.flag("--csv", "print the table as CSV")
    parser.flag("--json", "print one JSON object, with the exact factors", parser.common)


def run(options: Namespace, console: Console) -> None:
    if options.csv and options.json:
        raise InputError("--csv and --json each choose the output; leave one of them out")
    clock = Clock.start(options.timeout).overtime()
    result = importance(**{name: value for name, value in console.keywords.items() if name != "csv"})
    if not result.count:
        console.notice("the top event has probability 0, so only Birnbaum's factor tells the events apart")
    if options.json:
        console.json(as_json(result) | {"importance": dict(_rows(result, exact))})
    elif options.csv:
        rows = ([as_text(name), *row.values()] for name, row in _rows(result, decimal))
        console.stream(map(record, [["event", *_COLUMNS], *rows]), clock)
    else:
        console.stream(_table(result), clock)
        (line,) = probability(result, assumes=False)
        console.print(
            [f"c o {line}{', with the assumed events set' * bool(options.assume)}", "c o proofs verified"]
        )


def _rows(result: Importance, words: Callable[[Number], str]) -> Iterator[tuple[str, dict[str, str]]]:
    def worded(factor: Factor) -> str:
        return "nan" if factor is None else "inf" if isinstance(factor, float) else words(factor)

    for name, factors in result.importance.items():
        yield name, {column: worded(cast(Factor, factor)) for column, factor in factors.items()}


def _table(result: Importance) -> Iterator[str]:
    rows = [
        ("event", _COLUMNS),
        *((printable(name), [*row.values()]) for name, row in _rows(result, rounded)),
    ]
    width = min(_WIDEST, max(len(name) for name, _ in rows))
    for name, cells in rows:
        yield f"{name:{width}}{''.join(f'  {cell:>12}' for cell in cells)}\n"
