"""mice+ traces: see docs/mice-plus.md. native/walk/mice_plus.hpp writes the walk."""

from nnf2trace.formats.output import Write
from nnf2trace.model.nodes import Kind
from nnf2trace.model.numbers import digits
from nnf2trace.native import _search
from nnf2trace.native._search import Logging, Solver, Space
from nnf2trace.proofs.writer import Subject, Writer
from nnf2trace.runtime.clock import Clock
from nnf2trace.search.interval import Interval


class MicePlus(Writer):
    logging = Logging.HINTS

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(subject, space, solver, write, clock)
        formula, dag, reduction, steps = subject
        # The proof of a DAG must hold for any weights, and only in version 1 does a kernel.
        is_plain = not reduction and formula.shown is None
        self.low_first = bool(dag and is_plain and (dag.partial or dag.flat.has(Kind.KERNELIZED)))
        self.version = 1 if self.low_first else 2
        write(f"p mice+ {self.version} {formula.variables} {len(formula.clauses)}\n".encode())
        for chunk in steps:
            write(chunk)
        if reduction:
            solver.renumber(reduction.numbers)
            solver.next_number = reduction.next_number

    def sink(self) -> _search.MicePlus:
        return _search.MicePlus(self.out, self.solver, self.version > 1)

    def finish(self, models: Interval) -> None:
        self.out.text(f"s {digits(models.lower)} {digits(models.upper)}\n")
        super().finish(models)
