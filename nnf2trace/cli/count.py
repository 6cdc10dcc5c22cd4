"""Count a formula's models exactly. The count is not verified; `certify` does that.

examples:
  nnf2trace count formula.cnf
  nnf2trace count formula.cnf --engine dp --trace trace
"""

from argparse import Namespace

from nnf2trace.api.arguments import ENGINES
from nnf2trace.api.count import count
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.formula()
    parser.add_argument("--engine", choices=ENGINES, default="search", help="how to count (default: search)")
    parser.add_argument("--trace", metavar="FILE", help="write a proof of the count here")
    parser.proof_format("mice")
    parser.search()
    parser.assumptions()
    parser.answers()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    console.keep_stdout("trace")
    console.answer(count(**console.keywords))
