"""The question that a call's `assume` makes of its formula."""

from collections.abc import Iterable

from nnf2trace.core.formula import Formula
from nnf2trace.core.question import Question, Survives

Assumed = str | Iterable[int | str]


def asked(formula: Formula, assume: Assumed | None, survives: Survives = Survives.COUNT) -> Question:
    if assume is None:
        return Question(formula, (), survives)
    from nnf2trace.api.literals import literals

    return Question(formula, literals(formula, assume), survives)
