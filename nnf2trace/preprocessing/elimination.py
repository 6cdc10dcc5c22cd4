"""Elimination by resolution. It keeps the count if the variable is hidden, or defined (B+E)."""

from nnf2trace.native._preprocess import Eliminator
from nnf2trace.preprocessing.state import State

_WORK = 50_000_000


def eliminate(state: State) -> None:
    Eliminator(state.allow(_WORK), 2000, 0, 10**6, 20, 40, 10**6).run(state.uneven())
