"""Many assignments at once. Each has a bit, so an int is a set of them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_

from nnf2trace.core.runtime.clock import Clock

_CLAUSES_PER_TICK = 256

Columns = dict[int, int]  # by variable, the assignments in which it is true


class Assignments(dict[int, int]):
    """By literal, the assignments in which it holds. A variable that was given no column is false in all."""

    def __init__(self, size: int, columns: Columns) -> None:
        self.everyone = (1 << size) - 1
        for x, column in columns.items():
            self.put(x, column)

    def __missing__(self, literal: int) -> int:
        return self.everyone if literal < 0 else 0

    def put(self, literal: int, holding: int) -> None:
        self[literal], self[-literal] = holding, self.everyone ^ holding

    def falsifying(self, clause: Iterable[int]) -> int:
        return self.everyone ^ reduce(or_, map(self.__getitem__, clause), 0)

    def satisfy(self, clauses: Iterable[Sequence[int]], clock: Clock) -> bool:
        """Whether all of them do."""
        for number, clause in enumerate(clauses):
            if number % _CLAUSES_PER_TICK == 0:
                clock.tick()
            if self.falsifying(clause):
                return False
        return True


def rows(columns: Columns, size: int) -> Iterator[bytes]:
    """For each assignment, a digit from each column."""
    table = b"".join([f"{column:0{size}b}".encode() for column in columns.values()])
    return (table[model::size] for model in range(size))
