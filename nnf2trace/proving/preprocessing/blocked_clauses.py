"""A clause is blocked on a literal if all its resolvents on it are tautologies (Jarvisalo, Biere and Heule)."""

from nnf2trace.proving.preprocessing.state import State

_WORK = 20_000_000


def erase_blocked(state: State) -> None:
    """Only on hidden literals: flipping one mends a model, and leaves its projection as it is."""
    if state.clauses.active(shown=False):
        state.allow(_WORK).erase_blocked()
