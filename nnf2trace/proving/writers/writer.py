"""What a format adds to a walk: its sink, and the lines before and after."""

from typing import TYPE_CHECKING, ClassVar, NamedTuple

from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._search import LineWriter, Logging, Sink, Solver, Space
from nnf2trace.proving.search.interval import Interval

if TYPE_CHECKING:
    from nnf2trace.proving.plan import Plan
    from nnf2trace.proving.preprocessing.reduction import Reduction


class Subject(NamedTuple):
    """What a walk is about: the plan's formula, or what preprocessing has left of that."""

    plan: "Plan"
    reduction: "Reduction | None" = None

    @property
    def formula(self) -> Formula:
        return self.reduction.formula if self.reduction else self.plan.formula


class Writer:
    """This one writes nothing; a format overrides what it needs."""

    logging: ClassVar[Logging] = Logging.NONE

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        self.formula = subject.formula
        self.space = space
        self.solver = solver
        self.clock = clock
        self.out = LineWriter(write)
        self.low_first = False  # each decision must take its negative side first

    def sink(self) -> Sink:
        """Called once. The caller keeps the sink, since that may hold the writer."""
        return Sink()

    def finish(self, models: Interval) -> None:
        self.out.flush()
