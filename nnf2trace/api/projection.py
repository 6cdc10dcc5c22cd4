"""The shown variables that a caller names in place of the formula's own."""

from dataclasses import replace

from nnf2trace.api.literals import Written, variables
from nnf2trace.core.formula import Formula


def projected(formula: Formula, show: Written) -> Formula:
    shown = frozenset(variables(formula, show, "--show"))
    return replace(formula, shown=shown if len(shown) < formula.own_variables else None)
