"""The fast checker of mice+. The kernel checks the lines as they come, and Python does the arithmetic."""

from functools import partial
from operator import itemgetter

from nnf2trace.checkers import conditions, gates
from nnf2trace.checkers.fast.faults import report
from nnf2trace.checkers.fast.workers import Workers
from nnf2trace.checkers.verdict import Verdict
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source
from nnf2trace.model.formula import Formula
from nnf2trace.model.numbers import digits
from nnf2trace.native._check import PlusTrace
from nnf2trace.runtime.clock import Progress


def check(formula: Formula, source: Source, strict: bool, jobs: int) -> Verdict:
    language, clock = grammar("mice_plus"), source.clock
    trace = PlusTrace(language.rules, formula.variables, formula.clauses)
    with Workers(1, clock, trace.stop) as workers:
        clock.stage(lambda: Progress("checking", source.done))
        for line, block in source.blocks():
            bad_line = workers.call(partial(trace.feed, block, line))
            for fault in sorted(trace.faults()):
                report(fault)
            if bad_line:
                raise language.syntax_error(block, line, bad_line, source.name)
    trace.finish()
    for fault in trace.faults():
        report(fault)
    circuit = trace.gates(False)
    lower = upper = gates.bound(circuit, upper=False)
    if max(map(itemgetter(0), circuit)) >= gates.UNKNOWN:
        upper = gates.bound(circuit, upper=True)
    line, *stated = trace.claim
    if stated != (proved := [digits(lower), digits(upper)]):
        conditions.broken("bounds", "claim", line, proved)
    return Verdict(
        lower,
        upper,
        lambda: gates.dag(trace.gates(True), formula.variables, upper=False),
        lambda: gates.dag(trace.gates(True), formula.variables, upper=True),
    )
