"""Sparsification: without the clauses that the others imply, the primal graph has fewer edges."""

from nnf2trace.proving.preprocessing.state import State

_WORK = 20_000_000


def sparsify(state: State) -> None:
    """Erases the clauses that follow by propagation, and vivifies the rest on the way."""
    state.allow(_WORK).vivify(erase=True)
