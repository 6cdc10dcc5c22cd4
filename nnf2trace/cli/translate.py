"""Turn the DAG that a compiler made of a formula into a proof of the formula's count.
Reads the DAGs of d4, c2d, dsharp, miniC2D and Panini, any other d-DNNF, PySDD's SDDs, CUDD's BDDs, and the
partial CCDDs of `estimate --save`.

examples:
  nnf2trace formula.cnf d4.nnf > trace
  xzcat d4.nnf.xz | nnf2trace translate formula.cnf.gz - -o trace
"""

from argparse import Namespace

from nnf2trace.api.translate import translate
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.core.errors import InputError
from nnf2trace.core.numbers import brief


def configure(parser: Parser) -> None:
    parser.formula()
    parser.add_argument(
        "dag", metavar="DAG", nargs="?", help="the compiler's output; without one, use `certify`"
    )
    parser.output("the proof")
    parser.proof_format("mice, or mice+ for a partial CCDD")
    parser.flag("--complete", "solve a partial CCDD's unknown leaves, for an exact count")
    parser.flag("--unweighted", "with --json, ignore the formula's weights; the proof is the same")
    parser.flag("--json", "with -o, print the count that the proof states, as JSON", parser.common)
    parser.question()


def run(options: Namespace, console: Console) -> None:
    if options.dag is None:
        certify = f"nnf2trace certify {options.formula}"
        raise InputError(
            f"the DAG to translate is missing; to count the formula without one, run `{certify}`"
        )
    if options.json and options.output == "-":
        raise InputError("the proof goes to standard output, so --json needs -o FILE")
    options.unweighted |= not options.json  # nobody would see the weighted count
    result = translate(**console.keywords)
    if result.count is None:
        console.notice(
            f"the DAG is partial: this proves {brief(result.lower)} <= count <= {brief(result.upper)}"
        )
    if options.json:
        console.answer(result)
    elif result.dag == "tested":
        console.notice(
            "the DAG is tested: the proof comes from a search, and agrees with it at random points"
        )
