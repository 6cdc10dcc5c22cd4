"""The backbone: the literals that hold in every model."""

from nnf2trace.preprocessing.state import State

_WORK = 15_000_000
_REWARD = 40_000  # more work, for each finding


def find_backbone(state: State, conflicts: int = 100, pairs: bool = False) -> None:
    """Asks a SAT solver about each literal that has held in all its models so far, for so many conflicts.

    With `pairs` it goes on to the literals that have been equal in all, and adds the clauses that say so.
    """
    if oracle := state.oracle(twins=False):
        state.allow(_WORK).sweep(oracle, pairs, state.scaled(conflicts), state.scaled(_REWARD))
