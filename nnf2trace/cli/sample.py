"""Draw independent models, exactly uniformly or by weight, from a checked proof.
Each is a line `v LITERALS 0` over the shown variables.

examples:
  nnf2trace sample model.cnf --samples 1000 --seed 1
  nnf2trace sample model.cnf d4.nnf --assume=Bell --samples 10 --csv -o products.csv
"""

from argparse import Namespace

from nnf2trace.api.sample import sample
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.cli.queries import configure_query, refuse_two_tables


def configure(parser: Parser) -> None:
    configure_query(parser)
    parser.add_argument("--samples", type=int, default=1, metavar="N", help="how many (default: 1)")
    parser.add_argument("--seed", type=int, metavar="N", help="the same command then draws the same samples")
    parser.flag("--csv", "write a table, with a column of 0 and 1 for each shown variable")
    parser.output("the samples")


def run(options: Namespace, console: Console) -> None:
    console.keep_stdout("keep")
    keywords, to_stdout = console.keywords, options.output == "-"
    if to_stdout and options.json:
        refuse_two_tables(options)
        keywords["output"] = None  # they go into the object
    result = sample(**keywords)
    if not result.satisfiable:
        console.notice("there is no model to draw")
    if options.json or not to_stdout or not (result.satisfiable or options.csv):
        console.answer(result)
