"""Prove a formula's count and check the proof, in one go. With a DAG the proof follows it, or
tests it if it is not made of decisions; without one, nnf2trace searches.
At the timeout it prints verified bounds.

examples:
  nnf2trace certify formula.cnf
  nnf2trace certify formula.cnf d4.nnf -o trace
  nnf2trace certify formula.cnf --jobs 8 -o shards --timeout 3600
"""

from argparse import Namespace

from nnf2trace.api.certify import certify
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser


def configure(parser: Parser) -> None:
    parser.formula()
    parser.add_argument(
        "dag", metavar="DAG", nargs="?", help="a compiler's output: a d-DNNF, an SDD or a BDD"
    )
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="keep the proof: a file, or with --jobs a folder"
    )
    parser.proof_format("mice if a single proof is kept, else mice+")
    parser.flag("--complete", "solve a partial CCDD's unknown leaves, for an exact count")
    parser.flag("--formal", "check with the checker that is proved correct in Coq")
    parser.search()
    parser.cluster()
    parser.assumptions()
    parser.answers()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    console.keep_stdout("output")
    console.answer(certify(**console.keywords))
