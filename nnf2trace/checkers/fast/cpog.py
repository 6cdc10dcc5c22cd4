"""CRAT, CPOG and SCPOG with the clauses kept in the kernel."""

from nnf2trace.checkers import pog
from nnf2trace.checkers.verdict import Options, Verdict
from nnf2trace.formats.source import Source
from nnf2trace.model.formula import Formula
from nnf2trace.native._check import ClauseStore


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    return pog.check(formula, source, ClauseStore(formula.variables, source.clock.tick))
