"""The sink that keeps the walk as a DAG."""

from collections.abc import Sequence

from nnf2trace.dags.normal_form import Factor, Kernel
from nnf2trace.formats.output import Write
from nnf2trace.model.builder import Builder
from nnf2trace.model.clock import Clock
from nnf2trace.model.dag import Arc, Dag
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.native._search import Scope, Solver, Space
from nnf2trace.search.sink import Claim, Part, Sink


class DagSink(Sink):
    def __init__(self, formula: Formula, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(formula, space, solver, write, clock)
        self.builder = Builder()

    def empty(self, parent: None, decision: int) -> Arc:
        return (), self.builder.false

    def leave(
        self,
        entered: None,
        parent: None,
        decision: int,
        literals: Literals,
        parts: Sequence[Part],
        claims: Sequence[Claim],
        free: Scope,
        count: int,
    ) -> Arc:
        return literals, self.builder.conjunction(claim[2] for claim in claims)

    def close(self, name: None, step: Factor, branches: Sequence[Claim], count: int) -> int:
        below = self.builder.decision(*(branch[2] for branch in branches))
        return self.builder.kernel(below, step.equivalences) if isinstance(step, Kernel) else below

    def dag(self, root: Claim) -> Dag:
        return self.builder.dag(self.builder.decision(root[2]), "ccdd", self.formula.variables)
