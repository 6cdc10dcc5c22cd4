"""Finding one model of a DAG in normal form."""

from collections.abc import Iterable

from nnf2trace.core.dags.normal_form import Term
from nnf2trace.core.native._form import NormalForm


def some_model(form: NormalForm, given: Iterable[int]) -> dict[int, int]:
    """Extends `given`, by variable, until the DAG holds.

    `given` must lie along a path of the DAG, apart from variables that the DAG then leaves free.
    """
    model = {abs(literal): literal for literal in given}
    pending: list[int] = []  # factors; a kernel comes again as ~factor, for its equivalences

    def take(term: Term) -> None:
        literals, factors = term
        for literal in literals:
            model.setdefault(abs(literal), literal)
        pending.extend(reversed(factors))

    take(form.root() or ([], []))
    while pending:
        if (factor := pending.pop()) < 0:
            for x, literal in form.equivalences(~factor):
                model.setdefault(abs(literal), literal if model.setdefault(x, -x) > 0 else -literal)
        elif x := form.decided(factor):
            take(form.arm(factor, model.get(x, -x)))
        else:
            pending.append(~factor)
            take(form.arm(factor, 0))
    return model
