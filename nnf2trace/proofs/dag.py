"""The sink that keeps the walk as a DAG."""

from collections.abc import Sequence

from nnf2trace.dags.normal_form import Factor, Kernel
from nnf2trace.formats.output import Write
from nnf2trace.model.builder import Builder
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.model.nodes import Arc
from nnf2trace.native._search import Solver, Space
from nnf2trace.runtime.clock import Clock
from nnf2trace.search.sink import Branch, Claim, Sink


class DagSink(Sink):
    def __init__(self, formula: Formula, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(formula, space, solver, write, clock)
        self.builder = Builder()

    def empty(self, parent: None, decision: int) -> Arc:
        return (), self.builder.false

    def leave(self, entered: None, branch: Branch) -> Arc:
        return branch.literals, self.builder.conjunction(claim[2] for claim in branch.claims)

    def close(self, name: None, step: Factor, branches: Sequence[Claim], count: int) -> int:
        below = self.builder.decision(*(branch[2] for branch in branches))
        return self.builder.kernel(below, step.equivalences) if isinstance(step, Kernel) else below

    def dag(self, root: Claim) -> Dag:
        return self.builder.dag(self.builder.decision(root[2]), "ccdd", self.formula.variables)
