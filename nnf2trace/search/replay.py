"""Following a compiler's DAG, and saying where it is wrong. The formula is trusted, and the DAG is only advice."""

from nnf2trace.dags.models import some_model
from nnf2trace.dags.normal_form import normalise
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.native._search import Replay, Space
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import WrongDag
from nnf2trace.search.walk import Mismatch

LOST = "the formula has this model, and the DAG has not:"


class Advice:
    """A valid DAG, of which it is not yet known whether it is the formula's."""

    def __init__(self, formula: Formula, dag: Dag, space: Space, clock: Clock, unfold: bool) -> None:
        self.formula = formula
        self.dag = dag
        self.space = space
        self.clock = clock
        clock.stage(lambda: Progress("validating"))
        self.form = normalise(dag, formula.variables, clock, unfold)

    def guide(self) -> Replay:
        return Replay(self.space, self.form)

    def culprit(self, mismatch: Mismatch) -> int:
        return self.dag.flat.names[self.form.node(mismatch.advice[0])] if mismatch.advice else self.dag.root

    def blame(self, mismatch: Mismatch) -> WrongDag:
        """Makes a total assignment of a mismatch, on which the DAG and the formula differ."""
        name = self.culprit(mismatch)
        model = some_model(
            self.form, mismatch.path if mismatch.lost else [*mismatch.path, *mismatch.literals]
        )
        assignment = [model.get(v, -v) for v in range(1, self.formula.variables + 1)]
        # The rest of the formula may have no model here, and then this model of the DAG will do.
        if mismatch.lost and (self.form.root() is None or self.formula.satisfied_by(assignment)):
            for literal in mismatch.literals:
                assignment[abs(literal) - 1] = literal
            for x, literal in reversed(mismatch.equivalences):
                assignment[abs(literal) - 1] = literal if assignment[x - 1] > 0 else -literal
            return self.dag.fault(name, LOST, assignment)
        true = set(assignment)
        number = next(i for i, clause in enumerate(self.formula.clauses, 1) if true.isdisjoint(clause))
        return self.dag.fault(name, f"the DAG has this model, which falsifies clause {number}:", assignment)
