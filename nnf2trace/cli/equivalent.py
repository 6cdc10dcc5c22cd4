"""Test whether two DAGs have the same models. Exit status 0 if so; else 1, with an
assignment on which they differ.

examples:
  nnf2trace equivalent d4.nnf c2d.nnf
"""

from argparse import Namespace
from dataclasses import asdict

from nnf2trace.api.equivalent import equivalent
from nnf2trace.cli.console import Console
from nnf2trace.cli.failure import Different
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.add_argument("first", metavar="DAG", help="a d4, c2d, CCDD, SDD or DDDMP file")
    parser.add_argument("second", metavar="DAG", help="another")
    parser.flag("--json", "print one JSON object", parser.common)


def run(options: Namespace, console: Console) -> None:
    result = equivalent(**console.keywords)
    if result and options.json:
        console.json(asdict(result))
    elif result:
        doubt = f"c o the probability that this is wrong is at most {result.error_probability:.1e}"
        console.print([doubt, "s EQUIVALENT"])
    else:
        if not options.json:
            console.print(["s DIFFERENT", " ".join(map(str, ["v", *(result.assignment or ()), 0]))])
        having, lacking = (options.first, options.second)[:: 1 if result.model_of_first else -1]
        error = Different(f"it has this model, and {lacking} has not:", having)
        error.assignment, error.keys = result.assignment, asdict(result)
        raise error
