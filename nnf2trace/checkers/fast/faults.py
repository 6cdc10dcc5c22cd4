"""The kernels only report faults. Rejecting is done here, by the same door as the plain checker's."""

from nnf2trace.checkers import conditions

# The line, the condition, the rule, a witness, and the claim if it is one of 0 that may be proved anew.
Fault = tuple[int, str, str, str, int]
NO_CLAIM = -1


def report(fault: Fault) -> None:
    line, condition, rule, witness, _ = fault
    conditions.broken(condition, rule, line or None, witness.split())
