"""For each shown variable, count the models in which it is true, from a checked proof.
A core variable is true in all models, and a dead one in none.

examples:
  nnf2trace marginals model.cnf
  nnf2trace marginals model.cnf d4.nnf --assume=Bell,-Light --json
  nnf2trace marginals model.cnf --only Motor,Bell --csv --keep model.proof
"""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeVar

from nnf2trace.api.marginals import marginals
from nnf2trace.cli.answers import as_json, printable
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.cli.queries import configure_query, refuse_two_tables
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.numbers import brief, exact, share
from nnf2trace.core.results import Marginals
from nnf2trace.core.runtime.clock import Clock

T = TypeVar("T")

_MOST_LISTED = 12  # variables in each line of the summary
_WIDEST = 48  # a longer name shifts only its own row


def configure(parser: Parser) -> None:
    configure_query(parser)
    parser.add_argument("--only", metavar="VARIABLES", help="just these: a list like 1,2,7-9 or Motor,Bell")
    parser.flag("--csv", "write a table with the columns variable, name, status, share and count")


def run(options: Namespace, console: Console) -> None:
    console.keep_stdout("keep")
    refuse_two_tables(options)
    clock = Clock.start(options.timeout).overtime()  # the table may be long
    keywords = console.keywords
    del keywords["csv"]
    result = marginals(**keywords)
    if not result.satisfiable:
        console.notice("there is no model")
    if options.json:
        return console.stream(_json(result, console.notices), clock)
    if options.csv:
        return console.stream(_csv(result), clock)
    is_watched = sys.stdout and sys.stdout.isatty()
    console.stream(
        chain(_summary(result), _table(result, brief)) if is_watched else _table(result, exact), clock
    )
    console.answer(result)


def _worded(result: Marginals, words: Callable[[Value], T]) -> Iterator[tuple[int, T]]:
    """Equal marginals are one object, and may be too long to hash for each variable."""
    known: dict[int, T] = {}
    for x, value in result.marginals.items():
        if id(value) not in known:
            known[id(value)] = words(value)
        yield x, known[id(value)]


def _json(result: Marginals, notices: list[str]) -> Iterator[str]:
    import json

    others = {key: value for key, value in as_json(result).items() if key != "marginals"}
    yield json.dumps(others | {"notices": notices})[:-1] + ', "marginals": {'
    for place, (x, text) in enumerate(_worded(result, exact)):
        yield f'{", " * bool(place)}"{x}": "{text}"'
    yield "}}\n"


def _csv(result: Marginals) -> Iterator[str]:
    from nnf2trace.formats.tables import as_text, record

    def figures(value: Value) -> list[str]:
        rounded = share(value, result.lower)
        return ["" if rounded == "-" else rounded, exact(value)]

    yield record(["variable", "name", "status", "share", "count"])
    for x, cells in _worded(result, figures):
        yield record([x, as_text(result.names.get(x, "")), result.status(x), *cells])


def _summary(result: Marginals) -> Iterator[str]:
    yield f"{len(result.marginals):,} variables: {len(result.core):,} core, {len(result.dead):,} dead\n"
    for status, variables in ("core", result.core), ("dead", result.dead):
        if listed := [printable(result.names.get(x, str(x))) for x in variables[:_MOST_LISTED]]:
            others = len(variables) - len(listed)
            yield f"{status}: {', '.join(listed)}{f' and {others:,} more' * bool(others)}\n"
    if any("e" in text for _, text in _worded(result, brief)):
        yield "The counts are rounded here; --csv, --json and a pipe get them exact.\n"
    yield "\n"


def _table(result: Marginals, digits: Callable[[Value], str]) -> Iterator[str]:
    """The counts come last, since they can have any length."""
    names = {x: printable(name) for x, name in result.names.items()}
    width = min(_WIDEST, max(map(len, ["name", *names.values()])))

    def row(variable: object, name: str, mark: str, figures: str) -> str:
        return f"{variable:>8}  {f'{name:{width}}  ' if names else ''}{mark:4}  {figures}\n"

    yield row("variable", "name", "", f"{'share':>11}  {'weight' if result.weighted else 'count'}")
    for x, figures in _worded(result, lambda value: f"{share(value, result.lower):>11}  {digits(value)}"):
        yield row(x, names.get(x, ""), result.status(x), figures)
