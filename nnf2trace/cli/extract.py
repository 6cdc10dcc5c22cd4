"""Check a MICE or mice+ trace, and write the Decision-DNNF inside it.

examples:
  nnf2trace extract formula.cnf trace > formula.nnf
"""

from argparse import Namespace

from nnf2trace.api.extract import extract
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.formula()
    parser.add_argument("trace", metavar="TRACE", help="a proof of the formula's count")
    parser.output("the DAG")
    parser.dag_format("d4")
    parser.question()


def run(options: Namespace, console: Console) -> None:
    extract(**console.keywords)
