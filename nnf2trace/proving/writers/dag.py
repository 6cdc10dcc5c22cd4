"""DAGs in the compilers' formats, from a walk or from memory. proving/native/walk/dag_text.cpp spells them."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.draft import Draft
from nnf2trace.formats.output import Write
from nnf2trace.proving import budgets
from nnf2trace.proving.native._search import (
    Circuit,
    DagSink,
    DagText,
    LineWriter,
    ProvedDagSink,
    Sink,
    Solver,
    Space,
)
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.writers.mice_plus import MicePlus
from nnf2trace.proving.writers.writer import Subject, Writer


class _Text:
    def __init__(self, format: str, variables: int, memory: int) -> None:
        self.draft = Draft()
        self._out = LineWriter(self.draft.write)
        self.nodes = DagText.of(format, self._out, variables, int(budgets.NODES_SHARE * memory))

    def finish(self, root: int) -> None:
        header = self.nodes.finish(root)
        self._out.flush()
        self.draft.finish(header.encode())


class DagWriter(Writer):
    """The DAG is over the shown variables. It goes to a draft of its own, which ends with a search that loses."""

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(subject, space, solver, write, clock)
        plan = subject.plan
        variables, hidden = plan.formula.variables, list(plan.formula.hidden_variables())
        self._text = _Text(plan.format.name, variables, plan.memory)
        self._circuit = Circuit(self._text.nodes, variables, hidden, smooth=plan.options.smooth)
        self.draft = self._text.draft

    def sink(self) -> Sink:
        return DagSink(self._circuit)

    def finish(self, models: Interval) -> None:
        super().finish(models)
        self._text.finish(self._circuit.root())


class ProvedDagWriter(DagWriter, MicePlus):
    """It writes the same walk as a mice+ trace too."""

    def sink(self) -> ProvedDagSink:
        return ProvedDagSink(self._circuit, self.out, self.solver, self.version > 1)


def spelled(dag: Dag, clock: Clock) -> Draft:
    """In the DAG's own format. It must be complete, and made by a Builder."""
    text = _Text(dag.format, dag.variables or 0, budgets.DEFAULT_MEMORY)
    text.finish(text.nodes.add(dag.flat, clock.tick))
    return text.draft
