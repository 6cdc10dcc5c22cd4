"""Hard refutations, from python-sat.

Most literals of a DAG follow by propagation, and nearly all others by a short native search.
"""

from functools import partial

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Component, Solver, Space, Walk

NATIVE_CONFLICTS = 100_000


def let_help(walk: Walk, space: Space, solver: Solver, clock: Clock) -> None:
    walk.ask_after(NATIVE_CONFLICTS, partial(_teach, space, solver, clock))


def _teach(space: Space, solver: Solver, clock: Clock, component: Component, clause: list[int]) -> None:
    """Leads the solver to a clause of the component. python-sat's lemmas are advice: each is derived again."""
    from nnf2trace.core.sat import propose_refutation

    true = {*solver.implied(component), *(-literal for literal in clause)}
    unsatisfied = filter(true.isdisjoint, space.clauses(component))
    residual = ([literal for literal in own if -literal not in true] for own in unsatisfied)
    for lemma in propose_refutation(residual, clock) or ():
        solver.derive([*clause, *lemma], component, NATIVE_CONFLICTS)
