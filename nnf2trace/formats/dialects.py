"""Which format a file is in, told by its first statement."""

import re
from itertools import islice

from nnf2trace.core.errors import InputError
from nnf2trace.formats.grammar import Row, grammar
from nnf2trace.formats.source import Source

FORMULAS = ("dimacs",)
# How each syntax of fault trees and feature models can start.
MODELS = {"xml": (b"<",), "uvl": (b"features", b"namespace", b"include", b"imports", b"//", b"/*")}
DAGS = ("d4", "c2d", "ccdd", "pccdd", "sdd", "dddmp")
PROOFS = ("mice", "mice_plus", "cpog")

_STATEMENT = rb"(?m)^[ \t\r\f\v\x1a]*([^c\s\x1a].*)"
MAXSAT = "this is a MaxSAT file, which asks for an optimum and has no count"
# Lines that give away a neighbouring format, and what to tell its user.
_FOREIGN = {
    rb"p\s+vmap\b": "this is GPMC's variable map: the DAG after it is of a preprocessed formula, with other "
    "variables; compile with d4, c2d or dsharp",
    rb"x\s*-?\d+(\s+-?\d+)*$|p\s+xcnf\b": "XOR clauses are not supported; encode them as ordinary clauses",
    rb"p\s+wcnf(\s+\d+){3}$|h(\s+-?\d+)+$": MAXSAT,
    rb"p\s+(cnf\+|knf)\s|[bk]\s+-?\d.*\s0\b|-?\d.*[<>]=": "cardinality constraints are not supported; "
    "encode them as ordinary clauses",
    rb"[ae](\s+\d+)+\s+0$|r\s+\d*\.\d": "quantifiers, as in QDIMACS, are not supported",
    rb"p\s+dnf\b": "this is a DNF, and only CNF is supported",
}
# The rules that a file can open with. The others are too alike to tell formats apart.
_OPENINGS = {
    "dimacs": ("header", "weighted_header", "projected_header"),
    "d4": ("disjunction", "conjunction", "true", "false"),
    "c2d": ("header",),
    "ccdd": ("order", "maximum", "header"),
    "pccdd": ("header",),
    "sdd": ("header",),
    "dddmp": ("version",),
    "mice_plus": ("header",),
    "cpog": (
        "input",
        "addition",
        "inferred_addition",
        "product",
        "sum",
        "skolem",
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
        if found := re.search(_STATEMENT, block):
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
    for name, starts in MODELS.items():
        if first[1].startswith(starts):
            return name
    found = next((name for name in (*expected, *_OPENINGS) if _opens(name, first[1])), None)
    # The later lines of a DAG or a proof can look like anything, so for those only a header counts.
    if found is None and (expected == FORMULAS or first[1].startswith(b"p")):
        refuse_foreign(first[1], source.name, first[0])
    return found


def stated_clauses(proof: Source) -> int:
    """How many clauses a proof takes its formula to have, or 0. CPOG tells by the number of its first own clause."""
    opening = rb"(?am)^[ \t]*(?:p[ \t]+(?:st|mice\+[ \t]+\d+)[ \t]+\d+[ \t]+(\d{1,10})|(\d{1,10})[ \t]+(?:as|[apst]))\s"
    for _, block in islice(proof.peek(), 1):
        if found := re.search(opening, block):
            return int(found[1]) if found[1] else int(found[2]) - 1
    return 0


def refuse_foreign(statement: bytes, file: str, line: int) -> None:
    """Names the format that a statement is of, if it is one that is known and not supported."""
    for pattern, reason in _FOREIGN.items():
        if len(statement) < 10_000 and re.match(pattern, statement.strip()):
            raise InputError(reason, file, line)


def role(name: str) -> str:
    if name in MODELS:
        return "a model"
    return "a formula" if name in FORMULAS else "a DAG" if name in DAGS else "a proof"
