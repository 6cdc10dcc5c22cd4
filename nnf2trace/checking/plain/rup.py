"""Reverse unit propagation."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from nnf2trace.core.runtime.clock import Clock


class Clauses:
    """A growing set of clauses, and the literals that unit propagation draws from them."""

    def __init__(self, clauses: Iterable[Iterable[int]], clock: Clock) -> None:
        self.clock = clock
        self.holding: defaultdict[int, list[frozenset[int]]] = defaultdict(list)
        self.true: set[int] = set()
        self.refuted = False
        for clause in clauses:
            self.add(clause)

    def add(self, literals: Iterable[int]) -> None:
        clause = frozenset(literals)
        if self.refuted or not clause.isdisjoint(self.true):
            return
        left = [literal for literal in clause if -literal not in self.true]
        if len(left) < 2:
            self.refuted = not left or self.conflicts(left, self.true)
        else:
            for literal in left:
                self.holding[literal].append(clause)

    def implies(self, clause: Iterable[int]) -> bool:
        return self.refuted or self.conflicts([-literal for literal in clause], set(self.true))

    def conflicts(self, pending: list[int], true: set[int]) -> bool:
        """Adds the pending literals and their consequences to `true`."""
        while pending:
            literal = pending.pop()
            if -literal in true:
                return True
            if literal in true:
                continue
            true.add(literal)
            for clause in self.holding[-literal]:
                self.clock.tick()
                if clause.isdisjoint(true):
                    left = [other for other in clause if -other not in true]
                    if not left:
                        return True
                    if len(left) == 1:
                        pending += left
        return False


def failing_step(
    clauses: Iterable[Iterable[int]], steps: Sequence[Sequence[int]], clock: Clock
) -> Sequence[int] | None:
    """The first of the steps, and then the empty clause, that does not follow; None for a refutation."""
    known = Clauses(clauses, clock)
    for step in [*steps, ()]:
        clock.tick()
        if not known.implies(step):
            return step
        known.add(step)
    return None
