"""Questions about circuits, for python-sat. A model from it is only a proposal."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from nnf2trace.core.dags.gates import Gates
from nnf2trace.core.runtime.clock import Clock

_SLICE_CONFLICTS = 2_000
_SLICE_PROPAGATIONS = 1_000_000


class Oracle(Gates):
    def __init__(self, solver: Any, clock: Clock) -> None:
        super().__init__(solver.add_clause)
        self._solver = solver
        self._clock = clock

    def solving(self, assumed: Sequence[int]) -> Generator[None, None, bool]:
        """Whether there is a model. It yields after each slice of work, so that questions can take turns."""
        solver = self._solver
        while True:
            self._clock.tick()
            solver.conf_budget(_SLICE_CONFLICTS)
            solver.prop_budget(_SLICE_PROPAGATIONS + 10 * self.variables)
            # With `expect_interrupt` it releases the GIL, and leaves Ctrl-C to Python.
            if (answer := solver.solve_limited(assumed, expect_interrupt=True)) is not None:
                return bool(answer)
            yield

    def has_model(self, assumed: Sequence[int]) -> bool:
        slices = self.solving(assumed)
        try:
            while True:
                next(slices)
        except StopIteration as end:
            return bool(end.value)

    def model(self, variables: Iterable[int]) -> list[int]:
        """The last one found, on variables of the DAG or the formula. One that is in no clause is false."""
        true = set(self._solver.get_model())
        return [x if self.inputs.get(x) in true else -x for x in variables]


@contextmanager
def consulted(clock: Clock) -> Iterator[Oracle]:
    from pysat.solvers import Glucose42

    with Glucose42() as solver:
        yield Oracle(solver, clock)
