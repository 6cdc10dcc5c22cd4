"""List a formula's models as disjoint cubes, one a line, and then print their count.
A cube `v 1 -3 0` stands for all assignments that make 1 true and 3 false.

examples:
  nnf2trace enumerate formula.cnf --limit 10
"""

from argparse import Namespace

from nnf2trace.api.enumerate import enumerate
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.formula()
    parser.add_argument("--limit", type=int, metavar="N", help="stop after N cubes")
    parser.output("the cubes")
    parser.assumptions()
    parser.answers()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    console.answer(enumerate(**console.keywords))
