"""What a walk tells its listener."""

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

from nnf2trace.dags.normal_form import Factor
from nnf2trace.formats.output import Write
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.model.nodes import Equivalence
from nnf2trace.native._search import Component, LineWriter, Logging, Scope, Solver, Space
from nnf2trace.runtime.clock import Clock

Advice = tuple[Any, ...]  # what a guide has left to say of a component
Part = tuple[Component, Advice]
Claim = tuple[int, int, Any]  # a lower and an upper bound on a count, and the sink's name for it


class Branch(NamedTuple):
    parent: Any  # the sink's name for its component; None at the root
    decision: int  # 0 at the root and in a kernel's core
    literals: Literals
    parts: Sequence[Part]
    claims: Sequence[Claim]  # one for each part
    free: Scope
    lower: int


class Sink:
    """Hears of a walk depth first. This one writes nothing; a format overrides what it needs."""

    logging: ClassVar[Logging] = Logging.NONE
    by_content: ClassVar[bool] = True  # components that read the same may share a proof
    keeps_lemmas: ClassVar[bool] = True  # a lemma serves the whole walk
    kernels: ClassVar[bool] = True
    intervals: ClassVar[bool] = True

    def __init__(self, formula: Formula, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        self.formula = formula
        self.space = space
        self.solver = solver
        self.clock = clock
        self.out = LineWriter(write)

    def decide(self, component: Component, variable: int) -> Any:
        """Two branches follow, the negative one first, and then `close`."""

    def reason(self, clause: Literals) -> Any:
        """The solver has just derived one direction of an equivalence."""

    def kernelize(self, component: Component, equivalences: list[Equivalence], reasons: list[Any]) -> Any:
        """One branch follows, on the core, and then `close`."""

    def close(self, name: Any, step: Factor, branches: Sequence[Claim], count: int) -> Any:
        return name

    def unknown(self, component: Component, model: list[int]) -> Any:
        """The component stays unexplored, but for one model if that is not empty."""

    def reuse(self, name: Any) -> None:
        """The next part is a component that was closed before."""

    def empty(self, parent: Any, decision: int) -> Any:
        """The solver has just refuted a branch."""

    def enter(self, decision: int, literals: Literals, parts: int) -> Any:
        """The solver has just shown that the literals hold in a branch. Its parts follow, then `leave`."""

    def leave(self, entered: Any, branch: Branch) -> Any:
        """`entered` is what `enter` returned."""

    def finish(self, root: Claim) -> None:
        self.out.flush()
