"""Compile a formula to a Decision-DNNF (d4, c2d) or a CCDD, and certify it before it is written.

examples:
  nnf2trace compile formula.cnf > formula.nnf
  nnf2trace compile formula.cnf --to c2d --smooth -o formula.nnf
  nnf2trace compile formula.cnf --to ccdd -o formula.ccdd
"""

from argparse import Namespace

from nnf2trace.api.compile import compile
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.formula()
    parser.output("the DAG")
    parser.dag_format("d4")
    parser.flag("--smooth", "make both arms of each decision mention the same variables, and the root all")
    parser.add_argument("--no-verify", dest="verify", action="store_false", help="do not certify the DAG")
    parser.search()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    compile(**console.keywords)
