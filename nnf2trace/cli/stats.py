"""Print a DAG's format, size, properties and count; for a partial CCDD, its bounds and estimate.
This does not verify the count.

examples:
  nnf2trace stats d4.nnf --formula formula.cnf
  nnf2trace stats run.pccdd --json
"""

from argparse import Namespace

from nnf2trace.api.stats import stats
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.add_argument("dag", metavar="DAG", help="a d4, c2d, CCDD, partial CCDD, SDD or DDDMP file")
    parser.add_argument("--formula", metavar="FORMULA", help="take the variables and the weights from here")
    parser.add_argument("--variables", type=int, metavar="N", help="count over N variables")
    parser.answers()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    result = stats(**console.keywords)
    kinds = ", ".join(f"{number} {kind}" for kind, number in result.nodes.items())
    facts = {
        "format": result.format,
        "nodes": f"{sum(result.nodes.values())} ({kinds})",
        "edges": result.edges,
        "depth": result.depth,
        "variables": result.variables,
        "properties": ", ".join(result.properties),
    }
    console.answer(result, [f"{name} {value}" for name, value in facts.items()])
