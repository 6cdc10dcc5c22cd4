"""A long list of a few numbers compresses to nothing, and each pass over it would take seconds with no tick."""

from nnf2trace.core.formula import Literals
from nnf2trace.core.runtime.clock import Clock

_LONG = 2**16


def shrunk(numbers: Literals, clock: Clock) -> Literals:
    """For a list whose repeats say nothing. If it is long, only the first of each number stays."""
    if len(numbers) <= _LONG:
        return numbers
    seen: dict[int, None] = {}
    for start in range(0, len(numbers), _LONG):
        clock.tick()
        seen |= dict.fromkeys(numbers[start : start + _LONG])
    return tuple(seen)
