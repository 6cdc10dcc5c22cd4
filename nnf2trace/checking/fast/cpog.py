"""CRAT, CPOG and SCPOG with the clauses kept in C++."""

from nnf2trace.checking import pog
from nnf2trace.checking.native._check import ClauseStore
from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.core.formula import Formula
from nnf2trace.formats.source import Source


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    return pog.check(formula, source, ClauseStore(formula.variables, source.clock.tick))
