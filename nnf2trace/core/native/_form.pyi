from collections.abc import Callable

from nnf2trace.core.dags.flat import FlatDag

class NormalForm:
    """A term is its literals and its factors."""

    def __init__(
        self,
        flat: FlatDag,
        variables: int,
        unfold: bool,
        fail: Callable[[str, int, int], None],
        tick: Callable[[], None],
        /,
    ) -> None: ...
    @property
    def decisions(self) -> int: ...
    @property
    def undecided(self) -> list[int]:
        """The positions of the disjunctions that are no decisions."""
    @property
    def smooth(self) -> bool: ...
    def root(self) -> tuple[list[int], list[int]] | None: ...
    def arm(self, factor: int, literal: int, /) -> tuple[list[int], list[int]]: ...
    def decided(self, factor: int, /) -> int:
        """The variable of a decision, or 0 for a kernel."""
    def equivalences(self, factor: int, /) -> list[tuple[int, int]]: ...
    def node(self, factor: int, /) -> int: ...
    def scope(self, factor: int, /) -> list[int]: ...

class Polynomial:
    """See core/native/form/polynomial.hpp."""

    def __init__(self, flat: FlatDag, variables: int, tick: Callable[[], None], /) -> None: ...
    def at(self, variables: list[int], coordinates: list[int], prime: int, /) -> int: ...
    def model(self) -> list[int]: ...
    def unpartitioned(self, disjunctions: list[int], /) -> list[int]: ...

def hoisted(flat: FlatDag, most: int, tick: Callable[[], None], /) -> tuple[bytes, bytes] | None:
    """See core/native/form/hoisting.hpp."""
