"""Write the programs d4, dsharp, c2d and cnf2dDNNF into a folder. With it first on PATH, tools that
call those compilers, such as ProbLog, python-nnf and flamapy, get only verified DAGs and counts.

examples:
  nnf2trace stand-ins verified
  PATH="$PWD/verified:$PATH" problog -k ddnnf model.pl
"""

import os
import shlex
from argparse import Namespace

from nnf2trace.api.stand_ins import stand_ins
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.add_argument("folder", metavar="FOLDER", help="where to write them; it is made if need be")
    parser.flag("--wrap", "run the real compiler that is on PATH, and certify its DAG")


def run(options: Namespace, console: Console) -> None:
    stand_ins(options.folder, wrap=options.wrap)
    folder = shlex.quote(os.path.abspath(options.folder))
    console.notice(f'to use the stand-ins: export PATH={folder}:"$PATH"')
