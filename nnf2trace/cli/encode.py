"""Write the formula of a fault tree or a feature model as DIMACS, with its names and weights.
A proof about the model is a proof about this file, so other compilers and checkers can use it.

examples:
  nnf2trace encode model.uvl -o model.cnf
  nnf2trace encode tree.xml --top NoCooling --mission-time 720 > tree.cnf
"""

from argparse import Namespace

from nnf2trace.api.encode import encode
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.add_argument("formula", metavar="MODEL", help="Open-PSA XML, UVL or FeatureIDE's XML")
    parser.output("the formula")
    parser.flag("--unweighted", "leave out the probabilities")
    parser.question()


def run(options: Namespace, console: Console) -> None:
    encode(**console.keywords)
