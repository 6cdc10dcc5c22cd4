"""Find a heaviest model, the most probable explanation, from a checked proof.

examples:
  nnf2trace mpe network.cnf --assume=3,-7
  nnf2trace mpe network.cnf d4.nnf --json
"""

from argparse import Namespace

from nnf2trace.api.mpe import mpe
from nnf2trace.cli.answers import competition, printable
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.cli.queries import configure_query
from nnf2trace.core.numbers import exact, rounded, share


def configure(parser: Parser) -> None:
    configure_query(parser)


def run(options: Namespace, console: Console) -> None:
    console.keep_stdout("keep")
    result = mpe(**console.keywords)
    if result.assignment is None:
        console.notice("there is no model")
    if options.json or result.assignment is None or result.weight is None:
        return console.answer(result)
    true = [printable(result.names[x]) for x in result.assignment if x in result.names]
    console.print(
        [
            *competition(result)[: 1 + bool(result.dag)],  # on the proof, and on the DAG
            *([f"c o true: {', '.join(true)}"] if true else []),
            *([f"c o probability of this state: {rounded(result.weight)}"] if result.top else []),
            f"c o weight {exact(result.weight)}",
            f"c o share {share(result.weight, result.lower)}",
            "s SATISFIABLE",
            " ".join(["v", *map(str, result.assignment), "0"]),
        ]
    )
