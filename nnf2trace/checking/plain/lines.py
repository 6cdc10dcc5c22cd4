"""A line of a trace, as the place where a condition must hold."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from nnf2trace.checking import conditions

Cube = frozenset[int]


def variables(literals: Iterable[int]) -> frozenset[int]:
    return frozenset(map(abs, literals))


def proper(clause: Cube) -> bool:
    """Whether it is no tautology."""
    return len(variables(clause)) == len(clause)


@dataclass(eq=False)
class Line:
    rule: str
    line: int | None

    def fail(self, condition: str, *witness: object) -> None:
        conditions.broken(condition, self.rule, self.line, witness)

    def require(self, holds: object, condition: str, *witness: object) -> bool:
        if not holds:
            self.fail(condition, *witness)
        return bool(holds)

    def forbid(self, offenders: Collection[int], condition: str) -> bool:
        return self.require(not offenders, condition, min(offenders, key=abs, default=0))
