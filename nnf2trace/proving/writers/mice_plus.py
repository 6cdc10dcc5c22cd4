"""mice+ traces: see docs/how-it-works/mice-plus.md. proving/native/walk/mice_plus.hpp writes the walk."""

from nnf2trace.core.numbers import digits
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native import _search
from nnf2trace.proving.native._search import Logging, Solver, Space
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.writers.writer import Subject, Writer


class Section(Writer):
    """Steps and a root branch. A trace has one, and a second if it ends with a relaxation."""

    logging = Logging.HINTS

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(subject, space, solver, write, clock)
        self.version = subject.plan.version
        self.low_first = self.version == 1
        if reduction := subject.reduction:
            for chunk in filter(None, reduction.steps):
                write(chunk)
            solver.renumber(reduction.numbers)
            solver.next_number = reduction.next_number

    def sink(self) -> _search.MicePlus:
        return _search.MicePlus(self.out, self.solver, self.version > 1)


class MicePlus(Section):
    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        formula = subject.plan.formula
        write(f"p mice+ {subject.plan.version} {formula.variables} {len(formula.clauses)}\n".encode())
        super().__init__(subject, space, solver, write, clock)
        self._write = write

    def append(self, lines: bytes) -> None:
        self.out.flush()
        self._write(lines)

    def finish(self, models: Interval) -> None:
        self.out.text(f"s {digits(models.lower)} {digits(models.upper)}\n")
        super().finish(models)
