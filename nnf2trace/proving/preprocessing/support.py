"""An independent support: the variables that stay shown when all that are defined have been hidden."""

from collections.abc import Generator
from dataclasses import replace

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import shown_weights
from nnf2trace.formats.output import Write
from nnf2trace.proving.preprocessing.definitions import Padoa
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.state import State

_WORK = 5_000_000


def independent_support(
    reduction: Reduction, write: Write | None, clock: Clock
) -> Generator[int, None, Reduction | None]:
    """Steps that carry on from a reduction, with a factor of their own; or None if they hide nothing.

    It pauses with the work since its last pause.
    """
    formula = reduction.formula
    # A reduction passes pinned variables off as shown, and no step may take them for that.
    weighted = set(map(abs, shown_weights(formula)))
    pinned = {abs(clause[0]) for clause in formula.clauses if len(clause) == 1} - weighted
    state = State(
        replace(formula, shown=frozenset(formula.shown_variables()) - pinned), write, clock, after=reduction
    )
    if not Padoa.affordable(state):
        return None
    clauses, kept, hidden, done = state.clauses, state.kept(), 0, 0
    padoa = Padoa(state, _WORK)
    # A circuit's outputs go first: they are in few clauses, and tend to be numbered last.
    for x in sorted(clauses.active(shown=True), key=lambda x: (clauses.occurrences(x), -x)):
        hidden += x not in kept and padoa.hide(x)
        yield clauses.work - done
        done = clauses.work
    return state.finish() if hidden else None
