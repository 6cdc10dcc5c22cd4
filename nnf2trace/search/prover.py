"""Shows what a guide says of a component, or finds the assignment that says otherwise.

Most literals follow by propagation, and nearly all others by a short native search. What is
left goes to python-sat, whose lemmas the native solver then derives one by one.
"""

from collections.abc import Sequence

from nnf2trace.dags.normal_form import Factor
from nnf2trace.model.formula import Literals
from nnf2trace.model.nodes import Equivalence
from nnf2trace.native._search import Component, Logging, Outcome, Solver, Space
from nnf2trace.runtime.clock import Clock

NATIVE_CONFLICTS = 100_000
_MOMENT_CONFLICTS = 1000
UNLIMITED = 2**62
_PROVED, _UNDECIDED = Outcome.PROVED, Outcome.UNDECIDED


class Mismatch(Exception):
    """Below `step`, the guide denies a model of the formula, or allows an assignment that is none.

    `literals` are that model of the component if one is `lost`; else they falsify it.
    """

    def __init__(self, step: Factor | None, literals: Sequence[int], lost: bool) -> None:
        self.step = step
        self.literals = literals
        self.lost = lost
        self.path: list[int] = []
        self.equivalences: list[Equivalence] = []  # of the kernels on the path, the outermost first


class Prover:
    def __init__(self, space: Space, logging: Logging, clock: Clock) -> None:
        self.space = space
        self.clock = clock
        self.solver = Solver(space, logging, clock.tick)

    def imply(self, component: Component, literals: Literals, step: Factor | None) -> bool:
        """The literals hold in every model of the branch. False if it turns out to have none."""
        solver = self.solver
        while (outcome := solver.imply(literals, component, NATIVE_CONFLICTS)) is not _PROVED:
            self._finish(outcome, component, (solver.unproved,), step)
        return not solver.inconsistent

    def entail(self, component: Component, clause: Literals, step: Factor | None) -> None:
        """The clause holds in every model of the branch, and propagates from now on."""
        self._finish(self.solver.derive(clause, component, NATIVE_CONFLICTS), component, clause, step)
        self.solver.pin()

    def some_model(self, component: Component) -> list[int]:
        """Empty if none is found in a moment."""
        found = self.solver.derive((), component, _MOMENT_CONFLICTS) is Outcome.SATISFIABLE
        return self.solver.model(component) if found else []

    def _finish(self, outcome: Outcome, component: Component, clause: Literals, step: Factor | None) -> None:
        if outcome is _UNDECIDED:
            from nnf2trace.search import refutation

            given = [*self.solver.implied(component), *(-literal for literal in clause)]
            for lemma in refutation.lemmas(self.space.clauses(component), given, self.clock):
                self.solver.derive([*clause, *lemma], component, NATIVE_CONFLICTS)
            outcome = self.solver.derive(clause, component, UNLIMITED)
        if outcome is not _PROVED:
            raise Mismatch(step, self.solver.model(component), lost=True)
