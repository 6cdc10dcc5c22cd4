"""Estimate the count of a formula that is too hard to count, with an interval, and bounds that are certain.
It answers at the timeout, at Ctrl-C, or sooner if it finds the exact count.

examples:
  nnf2trace estimate formula.cnf --timeout 600
  nnf2trace estimate formula.cnf --timeout 60 --save run.pccdd
  nnf2trace estimate formula.cnf --resume run.pccdd --trace bounds.trace
"""

import sys
from argparse import Namespace
from collections.abc import Iterator

from nnf2trace.api.estimate import estimate
from nnf2trace.cli.console import Console
from nnf2trace.cli.options import Parser
from nnf2trace.core.errors import InputError
from nnf2trace.core.numbers import rounded, significant
from nnf2trace.core.results import Estimate


def configure(parser: Parser) -> None:
    parser.formula(optional=True)
    add = parser.add_argument
    add("--samples", type=int, metavar="N", help="stop after N samples (with neither limit: after 60 s)")
    add("--seed", type=int, metavar="N", help="with --samples, the run repeats exactly")
    add(
        "--easy-bound",
        type=int,
        metavar="N",
        help="count components of up to N variables exactly (default: adapts)",
    )
    add("--no-preprocess", dest="preprocess", action="store_false", help="sample the formula as it is")
    add(
        "--confidence",
        type=float,
        default=0.99,
        metavar="P",
        help="of the interval and the probable lower bound (default: 0.99)",
    )
    parser.memory("start a new DAG when this is reached")
    add("--save", metavar="FILE", help="write the partial CCDD and the samples here")
    add("--resume", metavar="FILE", help="carry on from a file of --save")
    add("--trace", metavar="FILE", help="write a mice+ proof of the bounds here, within the timeout")
    add("--plot", metavar="FILE", help="draw the estimate and its bounds over time (.png, .svg or .pdf)")
    parser.cluster()
    parser.assumptions()
    parser.answers()
    parser.question()


def run(options: Namespace, console: Console) -> None:
    if options.formula is None and (not sys.stdin or sys.stdin.isatty()):
        raise InputError(
            "give a DIMACS file, as in `nnf2trace estimate formula.cnf --timeout 600`, or pipe one in"
        )
    options.formula = options.formula or "-"
    console.keep_stdout("save", "trace")
    result = estimate(**console.keywords)
    console.answer(result, [*(_remarks(result) if result.count is None else ()), f"samples {result.samples}"])


def _remarks(result: Estimate) -> Iterator[str]:
    confidence = result.confidence
    if result.printed is None:
        yield "no estimate: the time ran out before anything was counted"
        return
    yield f"best estimate {rounded(result.best)}"
    if result.interval:
        low, high = (
            rounded(significant(end, 4, way), 4) for end, way in zip(result.interval, (-1, 1), strict=True)
        )
        at = f" at confidence {confidence}" * (result.interval_is != "certain")
        yield f"{result.interval_is}: between {low} and {high}{at}"
    else:
        yield "no interval: the estimate may be far too low"
    yield f"guaranteed: at least {rounded(significant(result.probable_lower, 6, -1))} with probability {confidence}"
    if result.samples:
        yield f"{'unbiased estimate' if result.unbiased else 'mean of the samples'} {rounded(result.estimate or 0)}"
    if result.standard_error is not None:
        yield f"approximate: standard error {rounded(result.standard_error, 2)}"
    yield "certain: the two bounds below"
