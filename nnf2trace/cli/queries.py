"""What `marginals`, `sample` and `mpe` share."""

from argparse import Namespace

from nnf2trace.cli.options import Parser
from nnf2trace.core.errors import InputError


def configure_query(parser: Parser) -> None:
    parser.query()
    parser.add_argument(
        "--keep", metavar="PROOF", help="keep the proof here, for later queries and for `check`"
    )


def refuse_two_tables(options: Namespace) -> None:
    if options.csv and options.json:
        raise InputError("--csv and --json would both go to standard output; leave one out")
