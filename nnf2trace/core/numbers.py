"""Numbers of any size, to text and back."""

import math
import sys
from collections.abc import Iterable
from fractions import Fraction
from numbers import Rational
from typing import NamedTuple, cast

from nnf2trace.core.complex_numbers import Complex, Value
from nnf2trace.core.errors import CrossedBounds

Number = int | Fraction

# Python's own conversions are quadratic, and may be set to refuse more than 640 digits.
_SHORT_DIGITS = 640
_SHORT = 10**_SHORT_DIGITS
_SHORT_BITS = 2**12  # below this, most factors are so short that Python multiplies them as fast
_LONG_BITS = 2**17  # below this, importing gmpy2 takes longer than doing without


def _is_for_gmp(n: int) -> bool:
    return n.bit_length() >= (2**11 if "gmpy2" in sys.modules else _LONG_BITS)


def digits(n: int) -> str:
    if -_SHORT < n < _SHORT:
        return str(n)
    if not _is_for_gmp(n):
        places = n.bit_length() // 7  # about half of them
        high, low = divmod(abs(n), 10**places)
        return "-" * (n < 0) + digits(high) + digits(low).zfill(places)
    import gmpy2

    return str(gmpy2.mpz(n).digits())


def integer(text: str) -> int:
    if len(text) <= _SHORT_DIGITS:
        return int(text)
    import gmpy2

    return int(gmpy2.mpz(text))


def shortened(text: str) -> str:
    """The digits of a number, for a message."""
    return text if len(text) <= 80 else f"{text[:20]}...{text[-20:]} ({len(text):,} digits)"


def unit(bits: int, often: bool = False) -> int:
    """A 1 to start a product of that size with, or many: GMP's if Python's would multiply slowly."""
    return fastest_unit(bits) if bits >= (_LONG_BITS // 4 if often else _LONG_BITS) else 1


def fastest_unit(bits: int) -> int:
    """As `unit`, for work so long that it is worth any import."""
    if bits < _SHORT_BITS:
        return 1
    import gmpy2

    return cast(int, gmpy2.mpz(1))


def product(factors: Iterable[int]) -> int:
    """In pairs, since a running product of many factors takes quadratic time."""
    level = list(factors)
    bits = sum([factor.bit_length() for factor in level])
    if bits < _LONG_BITS and len(level) < 64:
        return math.prod(level)
    one = unit(bits)
    while len(level) > 1:
        level = [math.prod(level[at : at + 2], start=one) for at in range(0, len(level), 2)]
    return native(level[0])


def native(n: int) -> int:
    """Python's own int for GMP's. A Complex with whole parts passes for an int, here and in `product`."""
    value = cast(Value, n)
    return cast(int, Complex(int(value.real), int(value.imag))) if isinstance(value, Complex) else int(n)


def top(x: Value) -> int:
    """The numerator."""
    return cast(int, x.numerator)


@Rational.register
class _Reduced(NamedTuple):
    """Fraction takes any Rational as it is, and so spares its own gcd, which is quadratic."""

    numerator: int
    denominator: int


def ratio(numerator: Value, denominator: int) -> Fraction | Complex:
    if isinstance(numerator, Complex):
        return Complex(Fraction(numerator.real, denominator), Fraction(numerator.imag, denominator))
    if isinstance(numerator, int) and _is_for_gmp(denominator):
        import gmpy2

        reduced = gmpy2.mpq(numerator, denominator)
        return Fraction(cast(Rational, _Reduced(int(reduced.numerator), int(reduced.denominator))))
    return Fraction(numerator, denominator)


def real(x: Value) -> Number:
    """For a number that is known to be real, such as a bound."""
    assert not isinstance(x, Complex)
    return x


def exact(x: Value) -> str:
    """An integer, a decimal if there is a finite one, or else p/q; or a+bi of those."""
    if isinstance(x, Complex):
        return f"{exact(x.real)}{'-' if x.imag < 0 else '+'}{exact(max(x.imag, -x.imag))}i"
    if x.denominator == 1:
        return digits(x.numerator)
    twos = (x.denominator & -x.denominator).bit_length() - 1
    fives = round(math.log(x.denominator >> twos, 5))
    five = 5 * unit(x.denominator.bit_length())
    if five**fives != x.denominator >> twos:
        return f"{digits(x.numerator)}/{digits(x.denominator)}"
    places = max(twos, fives)
    text = digits(abs(x.numerator) * five ** (places - fives) << places - twos).zfill(places + 1)
    return f"{'-' * (x < 0)}{text[:-places]}.{text[-places:]}"


def log10(x: Value) -> float | None:
    """Of the magnitude; None for 0."""
    if isinstance(x, Complex):
        square = log10(x.real * x.real + x.imag * x.imag)
        return square and square / 2
    return math.log10(abs(x.numerator)) - math.log10(x.denominator) if x else None


def ln(x: Number) -> float:
    """Also beyond a float's range, and for GMP's rationals. That of 0 is minus infinity."""
    return math.log(int(x.numerator)) - math.log(int(x.denominator)) if x else -math.inf


def rounded(x: Number, significant: int = 6) -> str:
    """Scientific notation, also beyond a float's range. Short integers stay as they are."""
    if x.denominator == 1 and abs(x) < 10**significant:
        return str(x)
    leading, exponent = _leading(x, significant)
    text = str(abs(leading)).zfill(significant)
    point = "." * (significant > 1)
    return f"{'-' * (x < 0)}{text[0]}{point}{text[1:significant]}e{exponent + len(text) - 1:+d}"


def rounded_power(exponent: float, significant: int) -> str:
    """10 to that power, in the notation of `rounded`. It spares a division of numbers whose logarithms are known."""
    mantissa, _, carry = f"{10 ** (exponent % 1):.{significant - 1}e}".partition("e")
    return f"{mantissa}e{int(exponent // 1) + int(carry):+d}"


def significant(x: Number, places: int = 15, direction: int = 0) -> Fraction:
    """The nearest decimal with that many digits; or the next one up or down, for a `direction` of 1 or -1."""
    leading, exponent = _leading(x, places, direction)
    power = native((10 * unit(4 * abs(exponent))) ** abs(exponent))
    return Fraction(leading, power) if exponent < 0 else Fraction(leading * power)


def _leading(x: Number, places: int, direction: int = 0) -> tuple[int, int]:
    """The first digits, rounded, and the power of ten that goes with them. A Fraction's gcd would take far longer."""
    # Never too large, though the logarithm is rounded.
    exponent = math.floor((log10(x) or 0) - 1e-6) + 1 - places
    ten = 10 * unit(4 * abs(exponent))
    above, below = abs(x.numerator) * ten ** max(0, -exponent), x.denominator * ten ** max(0, exponent)
    if above >= below * 10**places:
        below, exponent = below * 10, exponent + 1
    outwards = -direction if x < 0 else direction
    leading = native((above + (0, below // 2, below - 1)[1 + outwards]) // below)
    return -leading if x < 0 else leading, exponent


def brief(x: Value) -> str:
    """Exact if that is short."""
    if isinstance(x, Complex):
        return f"{brief(x.real)}{'-' if x.imag < 0 else '+'}{brief(max(x.imag, -x.imag))}i"
    return exact(x) if max(abs(x.numerator), x.denominator) < 10**24 else rounded(x)


def share(part: Value, whole: Value) -> str:
    """Rounded, but never to 0 or to 1. A dash if there is no such real number."""
    if isinstance(part, Complex) or isinstance(whole, Complex) or not whole:
        return "-"
    if part in (0, whole):
        return "1" if part else "0"
    exponent = (log10(part) or 0) - (log10(whole) or 0)
    sign = "-" * ((part < 0) != (whole < 0))
    if not -3 < exponent < 3:
        return sign + rounded_power(exponent, 3)
    text = f"{sign}{10**exponent:.6f}"
    return text if text != "1.000000" else "0.999999" if (whole - part) * whole > 0 else "1.000001"


def require_uncrossed(lower: Number, upper: Number) -> None:
    if lower != upper and lower > upper:  # equal ones are common, and far quicker to compare
        raise CrossedBounds(f"the bounds cross: {brief(lower)} is above {brief(upper)}")


def plain(x: Number) -> Number:
    """An int if it is whole."""
    return x.numerator if x.denominator == 1 else x
