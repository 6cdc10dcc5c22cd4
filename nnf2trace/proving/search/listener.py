"""What a walk tells a sink that is written in Python."""

from typing import Protocol

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.proving.native._search import Scope


class Listener(Protocol):
    """It hears of the walk depth first. `decision` is 0 at the root and in a kernel's core."""

    def empty(self, decision: int, /) -> None:
        """The solver has just refuted a branch."""

    def enter(self, decision: int, literals: list[int], /) -> None:
        """The solver has just shown that the literals hold in a branch. Its new parts follow, then `leave`."""

    def leave(self, decision: int, literals: list[int], parts: list[int], free: Scope, /) -> None:
        """`parts` are names that `close` or `witnessed` has given."""

    def witnessed(self, name: int, model: list[int], /) -> None:
        """This part has no shown variable. It has no branches, and no `close` follows."""

    def close(self, name: int, equivalences: list[Equivalence], /) -> None:
        """The last two branches are those of this part; or with equivalences, the last one is its core."""
