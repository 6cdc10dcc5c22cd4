"""The backbone: the literals that hold in every model."""

from nnf2trace.proving.preprocessing.state import State

_WORK = 12_000_000
_REWARD = 40_000  # more work, for each finding
_CONFLICTS = 300  # for one question
# A large formula may have one hard fact that fixes most of it, as in bounded model checking.
_PATIENCE_PER_VARIABLE = 25_000
_MOST_PATIENCE = 100_000_000


def find_backbone(state: State, pairs: bool = False, patient: bool = True) -> None:
    """Asks a SAT solver about each literal that has held in all its models so far.

    With `pairs` it goes on to the literals that have been equal in all, and adds the clauses that say so.
    """
    if oracle := state.oracle(twins=False):
        patience = min(_MOST_PATIENCE, _PATIENCE_PER_VARIABLE * len(state.clauses.model)) if patient else 0
        state.allow(_WORK).sweep(oracle, pairs, *map(state.scaled, (_CONFLICTS, _REWARD, patience)))
