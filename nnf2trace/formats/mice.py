"""The formula that a standard MICE trace says it is about."""

import re

from nnf2trace.core import limits
from nnf2trace.core.formula import Formula
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source

_STATING = re.compile(rb"^[ \t]*[pf][ \t].*\n", re.MULTILINE)


def stated_formula(source: Source) -> Formula:
    """Leaves the source unread. Whether the lines fit together is for a checker to say."""
    variables, clauses = 0, {}
    for _, block in source.peek():
        for rule, _, *values in grammar("mice").scanner.rows(b"".join(_STATING.findall(block)), 1)[0]:
            if rule == "header":
                variables = values[0]
            else:
                clauses[values[0]] = values[1]
    if variables > limits.VARIABLES or any(abs(x) > variables for clause in clauses.values() for x in clause):
        raise source.error(
            "the header's variables do not cover the clauses, or are past the limit on variables"
        )
    return Formula(variables, [clauses[number] for number in sorted(clauses)])
