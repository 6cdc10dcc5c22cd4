"""A search behind the preprocessor, unless a short one without it is enough."""

from nnf2trace.formats.output import Write
from nnf2trace.model.count import Count
from nnf2trace.model.formula import Formula
from nnf2trace.proofs.attempt import Attempt, Options
from nnf2trace.proofs.writer import Subject, Writer
from nnf2trace.runtime.clock import Clock


def search(formula: Formula, kind: type[Writer], write: Write, options: Options, clock: Clock) -> Count:
    return Attempt(Subject(formula), kind, write, options, clock).run()
