"""The variables below each node of a DAG, as bit masks."""

from collections.abc import Iterable, Iterator
from itertools import chain

from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.core.dags.nodes import Kind


def members(mask: int) -> Iterator[int]:
    bits = bin(mask)[:1:-1]
    at = -1
    while (at := bits.find("1", at + 1)) >= 0:
        yield at


class Scopes:
    """Only the variables that occur have a bit, so a mask's size does not depend on their numbers."""

    def __init__(self, flat: FlatDag) -> None:
        self.flat = flat
        literals = dict.fromkeys(chain(flat.own, flat.literals))
        self.variables = list(dict.fromkeys(map(abs, literals)))  # by bit
        self.bits = {sign * x: bit for bit, x in enumerate(self.variables) for sign in (1, -1)}
        self.of: dict[int, int] = {}  # by position, for the nodes that were added and are not false

    def mask(self, literals: Iterable[int]) -> int:
        bits = set(map(self.bits.__getitem__, literals))
        if len(bits) < 64:
            return sum([1 << bit for bit in bits])
        packed = bytearray(max(bits) // 8 + 1)
        for bit in bits:
            packed[bit >> 3] |= 1 << (bit & 7)
        return int.from_bytes(packed, "little")

    def members(self, mask: int) -> list[int]:
        return [self.variables[bit] for bit in members(mask)]

    def arms(self, node: int) -> dict[int, int]:
        """By arc, for those that do not lead to false."""
        flat, known = self.flat, self.of
        children = flat.children
        return {
            a: self.mask(flat.along(a)) | known[children[a]] for a in flat.arcs(node) if children[a] in known
        }

    def add(self, node: int) -> dict[int, int]:
        """Its children must have been added. Returns its `arms`."""
        flat, arms = self.flat, self.arms(node)
        if arms if flat.kind(node) is Kind.DECISION else len(arms) == len(flat.arcs(node)):
            scope = self.mask(flat.owned(node))
            for arm in arms.values():
                scope |= arm
            self.of[node] = scope
        return arms
