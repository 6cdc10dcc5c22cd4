"""Following a compiler's DAG, and saying where it is wrong. The formula is trusted, and the DAG is only advice."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError, OutOfTime, WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Logging, Outcome, Replay, Solver, Space
from nnf2trace.proving.search.walk import Mismatch

QUICK_CONFLICTS = 20_000  # for the witness that a mismatch points to; after them, any witness is sought


class Advice:
    """A valid DAG, of which it is not yet known whether it is the formula's."""

    def __init__(self, formula: Formula, dag: Dag, form: NormalForm, space: Space, clock: Clock) -> None:
        self.formula = formula
        self.dag = dag
        self.form = form
        self.space = space
        self.clock = clock
        if formula.shown is not None:
            refuse_hidden(self._mentioned(), dag, formula)

    def _mentioned(self) -> set[int]:
        """The variables that must be shown."""
        literals, factors = self.form.root() or ([], [])
        return set(map(abs, literals)).union(*map(self.form.scope, factors))

    def guide(self, solver: Solver) -> Replay:
        return Replay(self.space, solver, self.form)

    def culprit(self, mismatch: Mismatch) -> int:
        return self.dag.flat.names[self.form.node(mismatch.advice[0])] if mismatch.advice else self.dag.root

    def blame(self, mismatch: Mismatch) -> WrongDag:
        """The DAG is wrong for certain, also if there is no time to find an assignment that shows it."""
        with suppress(OutOfTime):
            if fault := self._shown(mismatch):
                return fault
        literals = " ".join(map(str, dict.fromkeys([*mismatch.path, *mismatch.literals])))
        cause = f"the DAG and the formula differ under the literals `{literals}`"
        return self.dag.fault(self.culprit(mismatch), cause)

    def _shown(self, mismatch: Mismatch) -> WrongDag | None:
        """Makes of a mismatch an assignment of all shown variables, on which the DAG and the formula differ."""
        from nnf2trace.core.dags.models import some_model
        from nnf2trace.core.witnesses import LOST, added

        name = self.culprit(mismatch)
        model = some_model(
            self.form, mismatch.path if mismatch.lost else [*mismatch.path, *mismatch.literals]
        )
        model = {v: model.get(v, -v) for v in range(1, self.formula.variables + 1)}
        shown = self.formula.shown_variables()
        assignment = [model[v] for v in shown]
        # The rest of the formula may have no model here, and then this model of the DAG will do.
        is_lost = mismatch.lost and (self.form.root() is None or self._has_model(assignment))
        if is_lost is None:
            return None
        if not is_lost:
            return self.witnessed(name, added(self.formula, assignment), assignment)
        model |= {abs(literal): literal for literal in mismatch.literals}
        for x, literal in reversed(mismatch.equivalences):
            model[abs(literal)] = literal if model[x] > 0 else -literal
        return self.witnessed(name, LOST, [model[v] for v in shown])

    def _has_model(self, assignment: list[int]) -> bool | None:
        """Whether an assignment of the shown variables extends to a model. None if that is hard to tell."""
        if self.formula.shown is None:
            return self.formula.satisfied_by(assignment)
        solver = Solver(self.space, Logging.NONE, self.clock.tick)
        for literal in assignment:
            solver.push(literal)
        outcome = solver.derive((), self.space.whole, QUICK_CONFLICTS)
        return None if outcome is Outcome.UNDECIDED else outcome is Outcome.SATISFIABLE

    def witnessed(self, node: int, cause: str, assignment: list[int]) -> WrongDag:
        from nnf2trace.core.witnesses import witnessed

        return self.dag.fault(node, *witnessed(cause, assignment, self.formula))


def refuse_hidden(mentioned: Iterable[int], dag: Dag, formula: Formula) -> None:
    if hidden := [x for x in mentioned if not formula.shows(x)]:
        raise InputError(
            f"the formula is projected, and the DAG is not: it has the hidden variable {min(hidden)}; "
            "compile it with the projection, or use --unprojected to count over all variables",
            dag.file,
        )


@contextmanager
def witnessing(dag: Dag | None, formula: Formula, clock: Clock) -> Iterator[None]:
    """A fault of the DAG leaves this block with a witness, if one can be found."""
    try:
        yield
    except WrongDag as fault:
        if dag is None or fault.assignment is not None:
            raise
        from nnf2trace.core.dags.difference import with_witness

        raise with_witness(fault, dag, formula, clock) from None
