"""What every reader makes of its model: a circuit of gates over named inputs."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from nnf2trace.core.runtime.clock import Clock

Wire = int  # a gate's place in the circuit, or minus that for its negation


class Kind(Enum):
    """The values are the connectives' names in Open-PSA."""

    INPUT = "input"
    AND = "and"  # true if it has no inputs
    OR = "or"  # false if it has none
    NOT = "not"
    NAND = "nand"
    NOR = "nor"
    XOR = "xor"  # an odd number of the inputs is true
    IFF = "iff"  # an even number is false
    IMPLY = "imply"
    BETWEEN = "cardinality"  # from `least` to `most` of the inputs are true


class Gate(NamedTuple):
    kind: Kind
    inputs: tuple[Wire, ...] = ()
    least: int = 0
    most: int = 0


class Circuit:
    """Each gate comes after its inputs."""

    def __init__(self) -> None:
        self.gates = [Gate(Kind.AND)]  # place 0 is never used, since it has no negation
        self.names: dict[Wire, str] = {}

    def add(self, kind: Kind, inputs: Iterable[Wire] = (), least: int = 0, most: int = 0) -> Wire:
        self.gates.append(Gate(kind, tuple(inputs), least, most))
        return len(self.gates) - 1

    def below(self, tops: Iterable[Wire], clock: Clock) -> Iterator[Wire]:
        return depth_first(tops, lambda wire: self.gates[wire].inputs, clock)


def depth_first(
    tops: Iterable[int], inputs_of: Callable[[int], Iterable[int]], clock: Clock
) -> Iterator[int]:
    """The tops and all that they depend on, without signs: each once, and after its inputs."""
    seen: set[int] = set()
    path, finished = [(0, iter(tops))], 0
    while path:
        for place in map(abs, path[-1][1]):
            if place not in seen:
                seen.add(place)
                path.append((place, iter(inputs_of(place))))
                break
        else:
            if finished % 256 == 0:
                clock.tick()
            finished += 1
            if done := path.pop()[0]:
                yield done
