"""Turn the DAG that a compiler made of a formula into a proof of the formula's count.
Reads the DAGs of d4, c2d, dsharp, miniC2D and Panini.

examples:
  nnf2trace formula.cnf d4.nnf > trace
  xzcat d4.nnf.xz | nnf2trace translate formula.cnf.gz - -o trace
"""

from argparse import Namespace

from nnf2trace.api.translate import translate
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.model.errors import InputError


def configure(parser: Parser) -> None:
    parser.formula()
    parser.add_argument("dag", metavar="DAG", help="the compiler's output")
    parser.output("the proof")
    parser.flag("--json", "with -o, print the count that the proof states, as JSON", parser.common)


def run(options: Namespace, console: Console) -> None:
    if options.json and options.output == "-":
        raise InputError("the proof goes to standard output, so --json needs -o FILE")
    result = translate(**console.keywords)
    if options.json:
        console.answer(result)
