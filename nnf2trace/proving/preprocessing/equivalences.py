"""Literals that are equal in every model. One of them replaces the others, and takes on their weights."""

from nnf2trace.proving.preprocessing.backbone import find_backbone
from nnf2trace.proving.preprocessing.state import State

_SUBSTITUTION_WORK = 30_000_000
_PROBING_WORK = 10_000_000


def substitute(state: State) -> None:
    """Those that two binary clauses state."""
    state.allow(_SUBSTITUTION_WORK).substitute()


def probe(state: State) -> None:
    """Those that propagation shows from both values of a variable, and the units that it shows."""
    state.allow(_PROBING_WORK).probe()


def sweep(state: State, patient: bool = True) -> None:
    """Those that a SAT solver proves. The search for the backbone gives it the candidates."""
    find_backbone(state, pairs=True, patient=patient)
    substitute(state)
