"""A model's formula as DIMACS, from which dimacs.py reads the same clauses, weights and names."""

from collections.abc import Iterator

from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import exact
from nnf2trace.formats.names import text_for


def dimacs_lines(formula: Formula) -> Iterator[str]:
    assert formula.origin
    yield f"c t {'p' * (formula.shown is not None)}{'w' * (formula.weights is not None)}mc"
    yield f"c nnf2trace encoding: {formula.origin.encoding}"
    if formula.origin.top is not None:
        yield f"c top event: {formula.origin.top!a}"
    if formula.auxiliary:
        yield f"c the variables from {formula.own_variables + 1} on are auxiliary, and the others define them"
    for x, name in formula.names.items():
        yield f"c {x} {text_for(x, name)}"
    yield f"p cnf {formula.variables} {len(formula.clauses)}"
    if formula.shown is not None:
        yield " ".join(["c p show", *map(str, sorted(formula.shown)), "0"])
    if formula.weights is not None:
        for x in formula.shown_variables():  # the auxiliary ones too, since tools differ on a missing weight
            for literal in (x, -x):
                yield f"c p weight {literal} {exact(formula.weights[literal])} 0"
    for clause in formula.clauses:
        yield " ".join([*map(str, clause), "0"])
