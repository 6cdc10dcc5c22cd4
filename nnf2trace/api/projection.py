"""The shown variables that a caller names in place of the formula's own."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula


def ranges(text: str) -> Iterator[range]:
    """Of a list like 1,2,7-9, or of `none`."""
    for item in [] if text == "none" else re.split(r"\s*,\s*|\s+", text.strip()):
        found = re.fullmatch(r"(?a)([1-9]\d{0,17})(?:-(\d{1,18}))?", item)
        if not found or int(found[1]) > int(found[2] or found[1]):
            raise InputError(f"--show takes `ind`, `none` or variables like 1,2,7-9, not {item[:40]!a}")
        yield range(int(found[1]), int(found[2] or found[1]) + 1)


def projected(formula: Formula, show: str | Iterable[int]) -> Formula:
    origin = "--show"
    if not isinstance(show, str):
        spans = [range(x, x + 1) for x in show]
    elif show != "ind":
        spans = list(ranges(show))
    elif formula.support is None:
        raise InputError("--show ind needs lines `c ind VARIABLES 0`, and there are none", formula.file)
    elif min(formula.support, default=1) < 1:
        raise InputError("a `c ind` line lists something that is no variable", formula.file)
    else:
        spans, origin = [range(x, x + 1) for x in formula.support], "`c ind`"
    largest = max((span[-1] for span in spans), default=0)
    if largest > formula.variables:
        beyond = (
            f"{origin} has variable {largest}, which is beyond the formula's {formula.variables} variables"
        )
        raise InputError(beyond, formula.file)
    shown = frozenset[int]().union(*spans)
    return replace(formula, shown=shown if len(shown) < formula.variables else None)
