"""Cubes that ran long, and were cut again. Each goes on beside its parts, so a useless cut costs no time."""

from collections.abc import Iterator, Mapping, Sequence

from nnf2trace.core.count import Count
from nnf2trace.core.numbers import Number, real
from nnf2trace.formats.manifest import Shard


class Splits:
    def __init__(self, counts: Mapping[Shard, Count]) -> None:
        """The `counts` are those that are proved so far."""
        self._counts = counts
        self._parts: dict[Shard, Sequence[Shard]] = {}
        self._whole: dict[Shard, Shard] = {}

    def __contains__(self, shard: Shard) -> bool:
        return shard in self._parts

    def add(self, shard: Shard, parts: Sequence[Shard]) -> None:
        self._parts[shard] = parts
        self._whole |= dict.fromkeys(parts, shard)

    def above(self, shard: Shard) -> Iterator[Shard]:
        """The shard, and then each that it was cut from."""
        yield shard
        while shard in self._whole:
            yield (shard := self._whole[shard])

    def below(self, shard: Shard) -> list[Shard]:
        """The shard, and all that were cut from it. Each comes before its parts."""
        found = [shard]
        for own in found:
            found += self._parts.get(own, ())
        return found

    def best(self, shard: Shard) -> list[Shard]:
        """The proved cubes that partition it and have counted most. Empty if it is not yet covered."""
        covers: dict[Shard, list[Shard]] = {}
        for own in reversed(self.below(shard)):
            parts = [covers[part] for part in self._parts.get(own, ())]
            choices = [[own]] * (own in self._counts)
            if parts and all(parts):
                choices.append([leaf for cover in parts for leaf in cover])
            covers[own] = max(choices, key=self._merit, default=[])
        return covers[shard]

    def is_counted(self, shard: Shard) -> bool:
        cover = self.best(shard)
        return bool(cover) and self._is_exact(cover)

    def _is_exact(self, cover: Sequence[Shard]) -> bool:
        return all(self._counts[shard].count is not None for shard in cover)

    def _merit(self, cover: Sequence[Shard]) -> tuple[bool, Number]:
        return (
            (True, 0)
            if self._is_exact(cover)
            else (False, sum(real(self._counts[own].lower) for own in cover))
        )
