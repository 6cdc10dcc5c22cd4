"""What a proof format adds to a walk: its sink, and the lines before and after."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._search import LineWriter, Logging, Sink, Solver, Space
from nnf2trace.proving.search.interval import Interval

if TYPE_CHECKING:
    from nnf2trace.proving.preprocessing.reduction import Reduction


class Subject(NamedTuple):
    """What a walk is about. It goes over the reduction's formula if there is one, which the steps lead to."""

    formula: Formula
    dag: Dag | None = None
    reduction: "Reduction | None" = None
    steps: Sequence[bytes] = ()
    own_weights: bool = False  # the proof need hold only for the formula's weights

    @property
    def needs_version_2(self) -> bool:
        """Of mice+, which has steps, projection and relaxation, but where a kernel holds only for some weights."""
        return self.own_weights or self.reduction is not None or self.formula.shown is not None

    @property
    def walked(self) -> Formula:
        return self.reduction.formula if self.reduction else self.formula


class Writer:
    """This one writes nothing; a format overrides what it needs."""

    logging: ClassVar[Logging] = Logging.NONE
    by_content: ClassVar[bool] = True  # components that read the same may share a proof
    keeps_lemmas: ClassVar[bool] = True  # a lemma serves the whole walk
    kernels: ClassVar[bool] = True
    intervals: ClassVar[bool] = True
    steps: ClassVar[bool] = True  # it can follow preprocessing
    forgets: ClassVar[bool] = True  # it and its checker drop what the walk has done with
    projects: ClassVar[bool] = True
    drops: ClassVar[bool] = True  # it can follow a branch that drops blocked clauses

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        self.formula = subject.walked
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
