"""What every reader makes of its model: a circuit of gates over named inputs."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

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

    def below(self, tops: Iterable[Wire]) -> Iterator[Wire]:
        """The gates that the tops depend on, and they themselves: depth first, and each after its inputs."""
        seen: set[Wire] = set()
        path = [(0, iter(tops))]
        while path:
            for wire in map(abs, path[-1][1]):
                if wire not in seen:
                    seen.add(wire)
                    path.append((wire, iter(self.gates[wire].inputs)))
                    break
            else:
                if done := path.pop()[0]:
                    yield done
