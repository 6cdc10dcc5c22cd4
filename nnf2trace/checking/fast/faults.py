"""The native code only reports faults. Rejecting is done here, by the same door as the plain checker's."""

from typing import NamedTuple

from nnf2trace.checking import conditions

NO_CLAIM = -1


class Fault(NamedTuple):
    line: int  # 0 for none
    condition: str
    rule: str
    witness: str
    claim: int  # if it is one of 0, which may be proved anew

    def report(self) -> None:
        conditions.broken(self.condition, self.rule, self.line or None, self.witness.split())


def report(faults: list[tuple[int, str, str, str, int]]) -> None:
    """The first in the file ends the check."""
    for fault in sorted(faults):
        Fault(*fault).report()
