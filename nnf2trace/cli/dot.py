"""Draw a DAG, a saved run, a trace, a fault tree or a feature model.
DOT needs nothing else; SVG, PNG and PDF need Graphviz.

examples:
  nnf2trace dot d4.nnf --formula formula.cnf -o dag.svg
  nnf2trace dot run.pccdd --formula formula.cnf -o run.png
  nnf2trace dot trace --max-nodes 200 > trace.dot
  nnf2trace dot model.uvl -o model.svg
"""

from argparse import Namespace

from nnf2trace.api.dot import MAX_NODES, dot
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="a DAG in any format, a saved run, a trace, or a model")
    parser.output("the picture (.dot, .svg, .png or .pdf)")
    parser.add_argument(
        "--formula",
        metavar="FORMULA",
        help="gives names, exact sizes and weights, and marks where the DAG is wrong",
    )
    parser.add_argument(
        "--max-nodes", type=int, default=MAX_NODES, metavar="N", help=f"fold the rest (default: {MAX_NODES})"
    )
    parser.question()
    parser.flag("--unweighted", "ignore the formula's weights")


def run(options: Namespace, console: Console) -> None:
    dot(**console.keywords)
