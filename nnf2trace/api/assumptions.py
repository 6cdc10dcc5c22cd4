"""What `assume` does to a question.

A search gets the literals as unit clauses. A DAG is of the formula without them, so they wait for the checker.
"""

from collections.abc import Iterable

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals

Assumed = str | Iterable[int | str]


def assumptions(formula: Formula, assume: Assumed | None) -> Literals:
    if assume is None:
        return ()
    from nnf2trace.api.literals import literals

    return literals(formula, assume)


def assuming(formula: Formula, assume: Assumed | None) -> Formula:
    return formula if assume is None else formula.under(assumptions(formula, assume))


def divided(formula: Formula, assumed: Literals, dag: Dag | None) -> tuple[Formula, Literals]:
    """The formula to prove, and the literals that are left to assume after that."""
    if not assumed:
        return formula, ()
    if dag is None or (dag.origin and dag.origin == formula.under(assumed).fingerprint()):
        return formula.under(assumed), ()
    if dag.steps:
        raise InputError("this run is preprocessed, and was not saved for these assumptions", dag.file)
    refuse_hidden(formula, assumed, "a DAG of the shown ones cannot tell; leave the DAG out")
    return formula, assumed


def refuse_hidden(formula: Formula, assumed: Literals, reason: str) -> None:
    for literal in assumed:
        if not formula.shows(literal):
            raise InputError(f"--assume: variable {abs(literal)} is hidden, so {reason}", formula.file)
