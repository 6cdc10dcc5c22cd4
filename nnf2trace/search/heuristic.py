"""The guide that searches: the exact engine's moves, one at a time, so that a sink can follow."""

from collections.abc import Sequence

from nnf2trace.dags.normal_form import NO_VARIABLES, TRUE, Decision, Factor, Kernel, Term
from nnf2trace.native._search import Brancher, Component, Outcome, Scope, Solver, Space
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.search.sink import Advice, Claim, Part

_SLICE_CONFLICTS = 1000


class Heuristic:
    """It has no advice to give. Its solver may be the prover's, and then no lemma is found twice."""

    def __init__(self, space: Space, solver: Solver, brancher: Brancher, clock: Clock) -> None:
        self.space = space
        self.solver = solver
        self.brancher = brancher
        self.clock = clock
        self.decisions = 0

    def progress(self) -> Progress:
        return Progress("searching", note=f"{self.decisions:,} decisions")

    def root(self, whole: Component) -> Term | None:
        return self._solved(whole, 0)

    def split(self, component: Component, term: Term) -> tuple[Sequence[Part], Scope]:
        return self.space.split(component, term.literals, ())

    def step(self, component: Component, advice: Advice) -> Factor | None:
        self.decisions += 1
        x, equivalences = self.brancher.choose(component)
        return Decision(0, NO_VARIABLES, x, TRUE, TRUE) if x else Kernel(0, NO_VARIABLES, TRUE, equivalences)

    def enter(self, component: Component, advice: Advice, step: Factor, literal: int) -> Term | None:
        self.solver.push(literal)
        if isinstance(step, Decision):
            return self._solved(component, literal)
        self.brancher.equate(component, step.equivalences)
        replaced = {abs(literal) for _, literal in step.equivalences}
        return Term(tuple(x for x in self.solver.implied(component) if abs(x) not in replaced))

    def contradicted(self, term: Term) -> bool:
        return False

    def leave(
        self, step: Factor | None, term: Term | None, parts: Sequence[Part] | None, claims: Sequence[Claim]
    ) -> None:
        if step:
            self.solver.pop()

    def _solved(self, component: Component, literal: int) -> Term | None:
        """When time is up it gives what propagation says: the walk will leave the parts unknown."""
        outcome = Outcome.UNDECIDED
        while outcome is Outcome.UNDECIDED and not self.clock.winding_up:
            outcome = self.brancher.solve(component, literal, _SLICE_CONFLICTS)
        return None if self.solver.inconsistent else Term(tuple(self.solver.implied(component)))
