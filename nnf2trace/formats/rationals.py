"""Exact numbers as files spell them."""

import re
from fractions import Fraction

from nnf2trace.core.complex_numbers import Complex
from nnf2trace.core.errors import InputError
from nnf2trace.core.numbers import integer
from nnf2trace.formats.source import Source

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


def parsed_weight(text: str, most_digits: int) -> Fraction | Complex:
    """A rational, or a complex number like 0.4+0.2i, 1/2 - i or Python's (1+2j)."""
    bare = text[1:-1].strip() if text.startswith("(") and text.endswith(")") else text
    if not bare.endswith(("i", "j", "I")):
        return parsed(text, most_digits)
    if len(bare) > 2 * most_digits:
        raise _too_long(most_digits)
    bare = bare[:-1].rstrip(" *")
    joint = re.search(r"[\d.] *([-+]) *", bare)  # the sign of an exponent follows a letter
    real, sign, imag = (
        (bare[: joint.start() + 1], joint[1], bare[joint.end() :]) if joint else ("0", "+", bare)
    )
    imag += "1" * (imag in ("", "+", "-"))
    if not (is_number(real) and is_number(imag)):
        raise InputError(f"{text[:24]!a} is no complex number; write it like 0.4+0.2i or 1/2-1i")
    return Complex(parsed(real, most_digits), parsed(imag, most_digits) * (-1 if sign == "-" else 1))
