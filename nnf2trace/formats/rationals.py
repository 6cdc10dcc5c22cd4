"""Exact numbers as files spell them."""

import re
from fractions import Fraction

from nnf2trace.formats.source import Source
from nnf2trace.model.numbers import integer
from nnf2trace.runtime.errors import InputError

_RATIO = r"(?a)\+?(-?\d+)/(0*[1-9]\d*)"
_DECIMAL = r"(?a)([-+]?)(?=\.?\d)(\d*+)\.?(\d*+)(?:[eE]([-+]?\d{1,9}))?"


def rational(source: Source, line: int, text: str, most_digits: int) -> Fraction:
    try:
        return parsed(text, most_digits)
    except InputError as error:
        raise source.error(error.message, line) from None


def is_number(text: str) -> bool:
    return bool(re.fullmatch(_DECIMAL, text) or re.fullmatch(_RATIO, text))


def _too_long(most_digits: int) -> InputError:
    return InputError(f"the number is past the limit of {most_digits:,} digits")


def parsed(text: str, most_digits: int) -> Fraction:
    if len(text) > most_digits:
        raise _too_long(most_digits)
    if "/" in text and (ratio := re.fullmatch(_RATIO, text)):
        return Fraction(integer(ratio[1]), integer(ratio[2]))
    decimal = re.fullmatch(_DECIMAL, text)
    if not decimal:
        raise InputError(f"{text[:24]!a} is no number; write it like 0.3, 3e-1 or 3/10")
    sign, whole, places, exponent = decimal.groups()
    shift = int(exponent or 0) - len(places)
    if abs(shift) > most_digits:
        raise _too_long(most_digits)
    magnitude = Fraction(integer(whole + places) * 10 ** max(0, shift), 10 ** max(0, -shift))
    return -magnitude if sign == "-" else magnitude
