"""The sink that keeps the walk as a DAG, over the shown variables alone."""

from nnf2trace.core.dags.builder import Builder
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Arc, Equivalence
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._search import PythonSink, Scope, Sink, Solver, Space
from nnf2trace.proving.writers.writer import Subject, Writer


class DagWriter(Writer):
    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(subject, space, solver, write, clock)
        self.builder = Builder()
        self.nodes: dict[int, int] = {}  # by the walk's name
        self.branches: list[tuple[int, Arc]] = []  # with their decisions, until their part is closed

    def sink(self) -> Sink:
        return PythonSink(self)

    def empty(self, decision: int) -> None:
        self.branches.append((decision, ((), self.builder.false)))

    def enter(self, decision: int, literals: list[int]) -> None:
        pass

    def leave(self, decision: int, literals: list[int], parts: list[int], free: Scope) -> None:
        below = self.builder.conjunction([self.nodes[part] for part in parts])
        if (shown := self.formula.shown) is not None:
            literals = [literal for literal in literals if abs(literal) in shown]
        self.branches.append((decision, (tuple(literals), below)))

    def witnessed(self, name: int, model: list[int]) -> None:
        self.nodes[name] = self.builder.true

    def close(self, name: int, equivalences: list[Equivalence]) -> None:
        own = sorted([self.branches.pop() for _ in range(1 if equivalences else 2)])
        shown = [(x, literal) for x, literal in equivalences if self.space.is_shown(abs(literal))]
        self.nodes[name] = self.builder.kernel(self.builder.decision(*[arc for _, arc in own]), shown)

    def dag(self, format: str) -> Dag:
        ((_, root),) = self.branches
        return self.builder.dag(self.builder.decision(root), format, self.formula.variables)
