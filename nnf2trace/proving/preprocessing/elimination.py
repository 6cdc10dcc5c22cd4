"""Elimination by resolution. It keeps the count if the variable is hidden or defined.

That is Lagniez, Lonca and Marquis's B+E, but a variable is hidden only once it is known to be worth eliminating.
"""

from typing import NamedTuple

from nnf2trace.proving.native._preprocess import Eliminator, Limits
from nnf2trace.proving.preprocessing.definitions import GATE_CONFLICTS, Padoa
from nnf2trace.proving.preprocessing.state import State

_WORK = 40_000_000
_PADOA_WORK = 3_000_000
_MOST_PAIRS = 2000  # of clauses to resolve, for one variable


class Growth(NamedTuple):
    """What the resolvents of one variable may cost. Long ones make cliques, which widen the tree decomposition."""

    clauses: int
    literals: int
    length: int  # of a resolvent that is longer than its parents


NONE = Growth(clauses=0, literals=0, length=6)
SLIGHT = Growth(clauses=0, literals=20, length=8)


def _eliminator(state: State, growth: Growth) -> Eliminator:
    return Eliminator(state.allow(_WORK), Limits(*growth, _MOST_PAIRS, GATE_CONFLICTS))


def eliminate(state: State, growth: Growth = SLIGHT) -> None:
    """Hidden variables, and those that their own clauses define, the cheapest first."""
    _eliminator(state, growth).run(list(state.kept()), state.exhausted.get(growth, 0))
    if state.clauses.working():
        state.exhausted[growth] = state.clauses.work


def eliminate_by_padoa(state: State, growth: Growth = SLIGHT) -> None:
    """Those whose definition takes more of the formula. No two are neighbours, so each stays as cheap as it was."""
    if state.keeps_shown or not Padoa.affordable(state):
        return
    clauses, eliminator, barred = state.clauses, _eliminator(state, growth), state.kept()
    shown = sorted(clauses.active(shown=True), key=clauses.occurrences)
    if not (cheap := [x for x in shown if x not in barred and eliminator.cheap(x)]):
        return
    padoa, hidden = Padoa(state, _PADOA_WORK), []
    for x in cheap:
        if x not in barred and padoa.hide(x):
            hidden.append(x)
            barred.update(clauses.neighbours(x))
    for x in hidden:
        eliminator.force(x)
