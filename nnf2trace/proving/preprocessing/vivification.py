"""Vivification (Piette, Hamadi and Sais): shorter clauses, by propagating their negations."""

from nnf2trace.proving.preprocessing.state import State

_WORK = 20_000_000


def vivify(state: State) -> None:
    """It erases no clause, since a gate may need one that is implied."""
    state.allow(_WORK).vivify(erase=False)
