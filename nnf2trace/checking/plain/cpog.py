"""CRAT, CPOG and SCPOG with the clauses kept in Python."""

from collections.abc import Sequence

from nnf2trace.checking import pog
from nnf2trace.checking.plain.hints import failing_hint
from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.source import Source


class Store:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.clauses: dict[int, frozenset[int]] = {}

    def add(self, number: int, clause: Sequence[int]) -> None:
        self.clauses[number] = frozenset(clause)

    def remove(self, number: int) -> None:
        del self.clauses[number]

    def failing_hint(self, clause: Sequence[int], hints: Sequence[int]) -> int | None:
        absent = next((number for number in hints if number not in self.clauses), None)
        return absent or failing_hint(
            clause, ((number, self.clauses[number]) for number in hints), self.clock
        )


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    return pog.check(formula, source, Store(source.clock))
