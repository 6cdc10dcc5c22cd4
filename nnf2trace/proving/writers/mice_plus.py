"""mice+ traces: see docs/mice-plus.md. proving/native/walk/mice_plus.hpp writes the walk."""

from nnf2trace.core.dags.nodes import Kind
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
    version = 2

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(subject, space, solver, write, clock)
        self.low_first = self.version == 1
        for chunk in filter(None, subject.steps):
            write(chunk)
        if subject.reduction:
            solver.renumber(subject.reduction.numbers)
            solver.next_number = subject.reduction.next_number

    def sink(self) -> _search.MicePlus:
        return _search.MicePlus(self.out, self.solver, self.version > 1)


class MicePlus(Section):
    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        formula, dag = subject.formula, subject.dag
        # The proof of a DAG must hold for any weights, and only in version 1 does a kernel.
        if dag and not subject.needs_version_2 and (dag.partial or dag.flat.has(Kind.KERNELIZED)):
            self.version = 1
        write(f"p mice+ {self.version} {formula.variables} {len(formula.clauses)}\n".encode())
        super().__init__(subject, space, solver, write, clock)
        self._write = write

    def append(self, lines: bytes) -> None:
        self.out.flush()
        self._write(lines)

    def finish(self, models: Interval) -> None:
        self.out.text(f"s {digits(models.lower)} {digits(models.upper)}\n")
        super().finish(models)
