"""The backbone: the literals that hold in every model."""

from nnf2trace.preprocessing.state import State

_CONFLICTS = 300  # for one literal, or one pair
_WORK = 30_000_000


def find_backbone(state: State) -> None:
    """Asks a SAT solver about each literal that has held in all its models so far."""
    state.allow(_WORK).sweep(pairs=False, conflicts=_CONFLICTS)
