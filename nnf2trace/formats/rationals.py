"""Exact numbers as files spell them."""

import re
from fractions import Fraction

from nnf2trace.formats.source import Source
from nnf2trace.model.numbers import integer

_RATIO = re.compile(r"\+?(-?\d+)/(0*[1-9]\d*)", re.ASCII)
_DECIMAL = re.compile(r"([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([-+]?\d{1,9}))?", re.ASCII)


def rational(source: Source, line: int, text: str, most_digits: int) -> Fraction:
    too_long = source.error(f"the number is past the limit of {most_digits:,} digits", line)
    if len(text) > most_digits:
        raise too_long
    if ratio := _RATIO.fullmatch(text):
        return Fraction(integer(ratio[1]), integer(ratio[2]))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise source.error(f"{text[:24]!a} is no number; write it like 0.3, 3e-1 or 3/10", line)
    sign, whole, places, exponent = decimal.groups()
    shift = int(exponent or 0) - len(places)
    if abs(shift) > most_digits:
        raise too_long
    magnitude = Fraction(integer(whole + places) * 10 ** max(0, shift), 10 ** max(0, -shift))
    return -magnitude if sign == "-" else magnitude
