"""Which format a file is in, told by its first statement."""

import re

from nnf2trace.formats.grammar import Row, grammar
from nnf2trace.formats.source import Source

FORMULAS = ("dimacs",)
DAGS = ("d4", "c2d", "ccdd", "pccdd")
PROOFS = ("mice", "mice_plus", "cpog")

_STATEMENT = re.compile(rb"^[ \t\r\f\v\x1a]*([^c\s\x1a].*)", re.MULTILINE)
# The rules that a file can open with. The others are too alike to tell formats apart.
_OPENINGS = {
    "dimacs": ("header", "weighted_header"),
    "d4": ("disjunction", "conjunction", "true", "false"),
    "c2d": ("header",),
    "ccdd": ("order", "maximum", "header"),
    "pccdd": ("header",),
    "mice_plus": ("header",),
    "cpog": (
        "input",
        "addition",
        "inferred_addition",
        "product",
        "sum",
        "inferred_sum",
        "root",
        "crat_deletion",
    ),
    "mice": (
        "header",
        "clause",
        "composition",
        "component",
        "absence",
        "child",
        "join",
        "model",
        "extension",
        "step",
        "refutation",
    ),
}


def first_statement(source: Source) -> tuple[int, bytes] | None:
    for line, block in source.peek():
        if found := _STATEMENT.search(block):
            return line + block.count(b"\n", 0, found.start()), found[1]
    return None


def row(name: str, statement: bytes) -> Row:
    """Empty if the grammar has no such statement."""
    return next(iter(grammar(name).scanner.rows(statement + b"\n", 1)[0]), ())


def _opens(name: str, statement: bytes) -> bool:
    return any(rule in _OPENINGS[name] for rule in row(name, statement)[:1])


def dialect(source: Source, expected: tuple[str, ...]) -> str | None:
    """The format of the source, with the expected ones tried first."""
    first = first_statement(source)
    if first is None:
        return None
    return next((name for name in (*expected, *_OPENINGS) if _opens(name, first[1])), None)


def role(name: str) -> str:
    return "a formula" if name in FORMULAS else "a DAG" if name in DAGS else "a proof"
