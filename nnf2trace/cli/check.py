"""Verify a proof against a formula, and print the count that it proves.

examples:
  nnf2trace check formula.cnf trace
  nnf2trace formula.cnf d4.nnf | nnf2trace check formula.cnf - --json
"""

from argparse import Namespace

from nnf2trace.api.check import check
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.formula("refuse a wrong clause count in the header, and a claim of 0 that breaks its rule")
    parser.add_argument("proof", metavar="PROOF", help="the proof, or - for standard input")
    parser.flag("--plain", "use the small pure-Python checker")
    parser.flag("--formal", "use the checker that is proved correct in Coq (mice+ only)")
    parser.add_argument("--jobs", type=int, metavar="N", help="threads (default: the cores at hand)")
    parser.assumptions()
    parser.answers()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    console.answer(check(**console.keywords))
