"""Literals and numbers, short enough for a picture."""

from collections.abc import Mapping, Sequence

from nnf2trace.model.numbers import Number, rounded

_LONGEST_NAME = 40
_LINE = 22
_LINES = 3


def variable(x: int, names: Mapping[int, str]) -> str:
    name = names.get(x, f"x{x}")
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def literal(x: int, names: Mapping[int, str]) -> str:
    return "¬" * (x < 0) + variable(abs(x), names)


def listed(words: Sequence[str]) -> str:
    lines = [""]
    for shown, word in enumerate(words):
        if lines[-1] and len(lines[-1]) + len(word) > _LINE:
            lines.append("")
        if len(lines) == _LINES and shown < len(words) - 1:
            lines[-1] = f"and {len(words) - shown:,} more"
            break
        lines[-1] = f"{lines[-1]} {word}".strip()
    return "\n".join(lines)


def literals(some: Sequence[int], names: Mapping[int, str]) -> str:
    return listed([literal(x, names) for x in some])


def number(x: Number) -> str:
    return str(x) if x.denominator == 1 and x < 10**6 else rounded(x, 3)
