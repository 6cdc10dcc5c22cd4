"""Vivification (Piette, Hamadi and Sais): shorter clauses, by propagating their negations."""

from nnf2trace.preprocessing.state import State

_WORK = 20_000_000
_NEVER = 2**31


def vivify(state: State) -> None:
    state.allow(_WORK).vivify(shortest=3, erase_from=_NEVER)
