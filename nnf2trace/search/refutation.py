"""Hard refutations, from python-sat."""

from collections.abc import Iterator, Sequence

from nnf2trace.runtime.clock import Clock
from nnf2trace.sat.refutation import propose_refutation


def lemmas(clauses: list[list[int]], given: Sequence[int], clock: Clock) -> Iterator[list[int]]:
    """Clauses over the other variables that lead to a refutation under `given`; none if there is a model.

    They are advice: nothing that is not derived again reaches a proof.
    """
    true = set(given)
    unsatisfied = filter(true.isdisjoint, clauses)
    residual = ([literal for literal in clause if -literal not in true] for clause in unsatisfied)
    yield from propose_refutation(residual, clock) or ()
