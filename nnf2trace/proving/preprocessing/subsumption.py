"""Subsumption, and strengthening by self-subsuming resolution."""

from nnf2trace.proving.preprocessing.state import State

_WORK = 20_000_000


def subsume(state: State) -> None:
    state.allow(_WORK).subsume()
