"""Finding one model of a DAG in normal form."""

from collections.abc import Iterable

from nnf2trace.dags.normal_form import Decision, Factor, Kernel, Term


def some_model(term: Term, given: Iterable[int]) -> dict[int, int]:
    """Extends `given`, by variable, until the term holds.

    `given` must lie along a path of the term, apart from variables that the term then leaves free.
    """
    model = {abs(literal): literal for literal in given}
    pending: list[Term | Factor | list[tuple[int, int]]] = [term]
    while pending:
        match pending.pop():
            case Term(literals, factors):
                for literal in literals:
                    model.setdefault(abs(literal), literal)
                pending += reversed(factors)
            case Decision(variable=x, low=low, high=high):
                pending.append(high if model.get(x, 0) > 0 else low)
            case Kernel(core=core, equivalences=equivalences):
                pending += [equivalences, core]
            case list(equivalences):
                for x, literal in equivalences:
                    model.setdefault(abs(literal), literal if model.setdefault(x, -x) > 0 else -literal)
    return model
