"""Counts under assumptions, from a proof that was made without them.

Such a proof shows which the models are, so the count is a weighted one in which each denied literal weighs 0.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, OutOfTime, WrongProof
from nnf2trace.core.numbers import real
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import is_positive
from nnf2trace.formats.output import discard


def conditioned(question: Question, verify: Callable[[], Count], clock: Clock) -> Count:
    """`verify` gives the count that the proof shows of `question.by_weights()`."""
    formula = question.formula
    try:
        found = verify()
    except WrongProof as fault:
        if fault.condition not in ("H-3", "K-6"):
            raise
        raise InputError(
            "the proof was made without the assumptions, and here it drops a variable that they or the weights "
            "depend on; make one with --assume, or in standard MICE",
            fault.file,
            fault.line,
        ) from None
    if formula.weights is None:
        exact = Count.between(int(real(found.lower)), int(real(found.upper)), found.verified)
        return replace(exact, formal=found.formal, dag=found.dag).of(formula)
    return replace(found, satisfiable=_is_satisfiable(question, found, clock)).of(formula)


def _is_satisfiable(question: Question, found: Count, clock: Clock) -> bool | None:
    if found.lower or found.satisfiable is False:
        return bool(found.lower)
    if not found.upper and is_positive(question.formula):
        return False
    if not found.upper and not found.formal:  # a weight of 0 does not tell, but a count on no variables does
        from nnf2trace.certifying.planning import vouched
        from nnf2trace.certifying.stream import prove_and_check
        from nnf2trace.proving.plan import Options, Purpose

        bare = replace(question.by_clauses(), weights=None, shown=frozenset())
        with suppress(OutOfTime):
            return prove_and_check(
                vouched(Question(bare), None, Options(Purpose.CHECK)), discard, clock.overtime()
            ).satisfiable
    return None
