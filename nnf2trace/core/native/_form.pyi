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
    def smooth(self) -> bool: ...
    def root(self) -> tuple[list[int], list[int]] | None: ...
    def arm(self, factor: int, literal: int, /) -> tuple[list[int], list[int]]: ...
    def decided(self, factor: int, /) -> int:
        """The variable of a decision, or 0 for a kernel."""
    def equivalences(self, factor: int, /) -> list[tuple[int, int]]: ...
    def node(self, factor: int, /) -> int: ...
    def scope(self, factor: int, /) -> list[int]: ...
