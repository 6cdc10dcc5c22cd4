"""Write a DAG in another format, with the same models.

examples:
  nnf2trace convert d4.nnf --to c2d --smooth --variables 120 > c2d.nnf
"""

from argparse import Namespace

from nnf2trace.api.convert import convert
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.add_argument("dag", metavar="DAG", help="a d4, c2d, CCDD, SDD or DDDMP file")
    parser.dag_format(None)
    parser.output("the DAG")
    parser.flag("--smooth", "mention every variable on every path, as some counters need")
    parser.add_argument("--variables", type=int, metavar="N", help="the formula's number of variables")


def run(options: Namespace, console: Console) -> None:
    convert(**console.keywords)
