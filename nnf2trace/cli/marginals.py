"""For each shown variable, count the models in which it is true, from a checked proof.
A core variable is true in all models, and a dead one in none.

examples:
  nnf2trace marginals model.cnf
  nnf2trace marginals model.cnf d4.nnf --assume=Bell,-Light --json
"""

from argparse import Namespace
from collections.abc import Callable, Iterator

from nnf2trace.api.marginals import marginals
from nnf2trace.cli.answers import as_json, printable
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.numbers import exact, share
from nnf2trace.core.results import Marginals
from nnf2trace.core.runtime.clock import Clock

_WIDEST = 48  # a longer name shifts only its own row


def configure(parser: Parser) -> None:
    parser.query()
    parser.add_argument("--only", metavar="VARIABLES", help="just these: a list like 1,2,7-9 or Motor,Bell")


def run(options: Namespace, console: Console) -> None:
    clock = Clock.start(options.timeout).overtime()  # the table may be long
    result = marginals(**console.keywords)
    if not result.satisfiable:
        console.notice("there is no model")
    console.stream(_json(result, console.notices) if options.json else _table(result), clock)
    if not options.json:
        console.answer(result)


def _worded(result: Marginals, words: Callable[[Value], str]) -> Iterator[tuple[int, str]]:
    """Equal marginals are one object, and may be too long to hash for each variable."""
    known: dict[int, str] = {}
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


def _table(result: Marginals) -> Iterator[str]:
    """The counts come last, since they can have any length."""
    marks = dict.fromkeys(result.core, "core") | dict.fromkeys(result.dead, "dead")
    names = {x: printable(name) for x, name in result.names.items()}
    width = min(_WIDEST, max(map(len, ["name", *names.values()])))

    def row(variable: object, name: str, mark: str, figures: str) -> str:
        return f"{variable:>8}  {f'{name:{width}}  ' if names else ''}{mark:4}  {figures}\n"

    yield row("variable", "name", "", f"{'share':>11}  {'weight' if result.weighted else 'count'}")
    for x, figures in _worded(result, lambda value: f"{share(value, result.lower):>11}  {exact(value)}"):
        yield row(x, names.get(x, ""), marks.get(x, ""), figures)
