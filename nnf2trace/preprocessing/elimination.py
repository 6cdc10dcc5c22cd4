"""Elimination by resolution. It keeps the count if the variable is hidden or defined.

That is Lagniez, Lonca and Marquis's B+E, but a variable is hidden only once it is known to be worth eliminating.
"""

from typing import NamedTuple

from nnf2trace.native._preprocess import Eliminator
from nnf2trace.preprocessing.definitions import GATE_CONFLICTS, Padoa
from nnf2trace.preprocessing.state import State

_WORK = 30_000_000
_WORK_PER_LITERAL = 100


class Limits(NamedTuple):
    """What the resolvents of one variable may cost."""

    more_clauses: int = 0
    more_literals: int = 20
    length: int = 20  # of one that is longer than its parents
    degree: int = 10**6
    pairs: int = 2000  # of clauses to resolve


FRUGAL = Limits()


def _eliminator(state: State, limits: Limits) -> Eliminator:
    clauses = state.allow(_WORK + _WORK_PER_LITERAL * state.clauses.size())
    return Eliminator(
        clauses,
        limits.pairs,
        limits.more_clauses,
        limits.more_literals,
        limits.length,
        GATE_CONFLICTS,
        limits.degree,
    )


def eliminate(state: State, limits: Limits = FRUGAL) -> None:
    """Hidden variables, and those that their own clauses define, the cheapest first."""
    _eliminator(state, limits).run(list(state.uneven()))


def eliminate_by_padoa(state: State, limits: Limits = FRUGAL) -> None:
    """Those whose definition takes more of the formula. No two are neighbours, so each stays as cheap as it was."""
    clauses, eliminator, barred = state.clauses, _eliminator(state, limits), state.uneven()
    shown = sorted(clauses.active(shown=True), key=clauses.occurrences)
    if not (cheap := [x for x in shown if x not in barred and eliminator.cheap(x)]):
        return
    padoa, hidden = Padoa(state), []
    for x in cheap:
        if x not in barred and padoa.hide(x):
            hidden.append(x)
            barred.update(clauses.neighbours(x))
    for x in hidden:
        eliminator.force(x)
