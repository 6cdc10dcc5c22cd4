"""Unit propagation along a given list of clauses."""

from collections.abc import Iterable

from nnf2trace.core.runtime.clock import Clock


def failing_hint(
    clause: Iterable[int], hints: Iterable[tuple[int, frozenset[int]]], clock: Clock
) -> int | None:
    """None if the hints, given with their numbers, lead from the clause's negation to a conflict.

    Else the hint that is not unit, or 0 if they end without one.
    """
    false = set(clause)
    if any(-literal in false for literal in false):
        return None
    for number, hint in hints:
        clock.tick()
        left = hint - false
        if len(left) > 1:
            return number
        if not left:
            return None
        false.add(-min(left))
    return 0
