"""Literals that are equal in every model. One of them replaces the others, and takes on their weights."""

from nnf2trace.preprocessing.state import State

_SUBSTITUTION_WORK = 100_000_000
_PROBING_WORK = 10_000_000
_SWEEPING_WORK = 30_000_000
_CONFLICTS = 300  # for one literal, or one pair


def substitute(state: State) -> None:
    """Those that two binary clauses state."""
    state.allow(_SUBSTITUTION_WORK).substitute()


def probe(state: State) -> None:
    """Those that propagation shows from both values of a variable, and the units that it shows."""
    state.allow(_PROBING_WORK).probe()


def sweep(state: State) -> None:
    """Those that no model of a SAT solver tells apart, if it can prove them equal. The backbone comes first."""
    state.allow(_SWEEPING_WORK).sweep(pairs=True, conflicts=_CONFLICTS)
    substitute(state)
