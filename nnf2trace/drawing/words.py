"""Literals and numbers, short enough for a picture."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from nnf2trace.core.numbers import Number, exact, rounded, significant

Bounds = tuple[Number, Number]

_LONGEST_NAME = 40
_LINE = 22
_LINES = 3
_DIGITS = 3
_PLAIN = 10**6  # smaller integers are written out


def variable(x: int, names: Mapping[int, str]) -> str:
    name = names.get(x, f"x{x}")
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def literal(x: int, names: Mapping[int, str]) -> str:
    """A variable that has a name only for its negation goes by `not NAME`."""
    name = variable(abs(x), names)
    return name if x > 0 else name.removeprefix("not ") if name.startswith("not ") else f"¬{name}"


def equivalence(x: int, y: int, names: Mapping[int, str]) -> str:
    return f"{literal(x, names)}↔{literal(y, names)}"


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


def in_a_line(words: Sequence[str], width: int = _LINE, gap: str = " ") -> str:
    shown = 1
    while shown < len(words) and len(gap.join(words[: shown + 1])) <= width:
        shown += 1
    return gap.join(words[:shown]) + f" +{len(words) - shown:,}" * (shown < len(words))


def literals(some: Sequence[int], names: Mapping[int, str]) -> str:
    return listed([literal(x, names) for x in some])


def lines(*some: str) -> str:
    return "\n".join(filter(None, some))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def number(x: Number, direction: int = 0) -> str:
    if x.denominator == 1 and -_PLAIN < x < _PLAIN:
        return str(x)
    short = significant(x, _DIGITS, direction)
    return exact(short) if Fraction(1, 1000) <= abs(short) < 1000 else rounded(short, _DIGITS)


def bounds(lower: Number, upper: Number) -> str:
    """Rounded outwards, so that they stay bounds."""
    return number(lower) if lower == upper else f"{number(lower, -1)} to {number(upper, 1)}"
