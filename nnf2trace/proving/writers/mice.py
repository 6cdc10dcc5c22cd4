"""Standard MICE traces (Fichte, Hecher and Roland, SAT 2022). proving/native/walk/mice.cpp writes the claims."""

from nnf2trace.core.numbers import digits
from nnf2trace.proving.native import _search
from nnf2trace.proving.writers.writer import Writer


class Mice(Writer):
    logging = _search.Logging.STEPS

    def sink(self) -> _search.Mice:
        self.out.text(f"p st {self.formula.variables} {len(self.formula.clauses)} 0\n")
        return _search.Mice(self.out, self.space, self.solver, digits)
