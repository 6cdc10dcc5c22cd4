"""For each shown variable, count the models in which it is true, from a checked proof.
A core variable is true in all models, and a dead one in none.

examples:
  nnf2trace marginals model.cnf
  nnf2trace marginals model.cnf d4.nnf --assume=Bell,-Light --json
"""

from argparse import Namespace
from collections.abc import Iterator
from functools import cache

from nnf2trace.api.marginals import marginals
from nnf2trace.cli.answers import printable, share
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.model.complex_numbers import Value
from nnf2trace.model.numbers import exact
from nnf2trace.model.results import Marginals

_WIDEST = 48  # a longer name shifts only its own row


def configure(parser: Parser) -> None:
    parser.query()


def run(options: Namespace, console: Console) -> None:
    result = marginals(**console.keywords)
    if not result.satisfiable:
        console.notice("there is no model")
    if not options.json:
        console.print(list(_table(result)))
    console.answer(result)


def _table(result: Marginals) -> Iterator[str]:
    """The counts come last, since they can have any length."""

    @cache
    def figures(value: Value) -> tuple[str, str]:
        return share(value, result.lower), exact(value)

    marks = dict.fromkeys(result.core, "core") | dict.fromkeys(result.dead, "dead")
    names = {x: printable(name) for x, name in result.names.items()}
    width = min(_WIDEST, max(map(len, ["name", *names.values()])))

    def row(variable: object, name: str, mark: str, part: str, count: str) -> str:
        return f"{variable:>8}  {f'{name:{width}}  ' if names else ''}{mark:4}  {part:>11}  {count}"

    yield row("variable", "name", "", "share", "weight" if result.weighted else "count")
    for x, value in result.marginals.items():
        yield row(x, names.get(x, ""), marks.get(x, ""), *figures(value))
