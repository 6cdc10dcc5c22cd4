"""Complex numbers with exact parts."""

from fractions import Fraction
from math import lcm


class Complex:
    """An exact complex number, with rationals for its `real` and `imag`. It mixes with ints and Fractions."""

    # With whole parts it has what the counters ask of an int, so they compute on it unchanged.
    __slots__ = ("imag", "real")

    def __init__(self, real: int | Fraction, imag: int | Fraction = 0) -> None:
        self.real = real
        self.imag = imag

    def __add__(self, other: "Value") -> "Complex":
        if isinstance(other, Complex):
            return Complex(self.real + other.real, self.imag + other.imag)
        return Complex(self.real + other, self.imag)

    def __mul__(self, other: "Value") -> "Complex":
        a, b = self.real, self.imag
        if isinstance(other, Complex):
            return Complex(a * other.real - b * other.imag, a * other.imag + b * other.real)
        return Complex(a * other, b * other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Complex":
        return Complex(-self.real, -self.imag)

    def __sub__(self, other: "Value") -> "Complex":
        return self + -other

    def __rsub__(self, other: "Value") -> "Complex":
        return -self + other

    def __pow__(self, exponent: int) -> "Complex":
        if exponent < 0:
            return NotImplemented
        power = Complex(1)
        for bit in bin(exponent)[2:]:
            power = power * power * (self if bit == "1" else 1)
        return power

    def __lshift__(self, bits: int) -> "Complex":
        return self * (1 << bits)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Complex | complex):
            return self.real == other.real and self.imag == other.imag
        return not self.imag and self.real == other

    def __hash__(self) -> int:
        return hash((self.real, self.imag) if self.imag else self.real)

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)

    def __repr__(self) -> str:
        return f"Complex({self.real!r}, {self.imag!r})"

    def __sizeof__(self) -> int:
        """With its parts, since the search's cache keeps to its memory by this."""
        return object.__sizeof__(self) + self.real.__sizeof__() + self.imag.__sizeof__()

    @property
    def denominator(self) -> int:
        return lcm(self.real.denominator, self.imag.denominator)

    @property
    def numerator(self) -> "Complex":
        scaled = self * self.denominator
        return Complex(int(scaled.real), int(scaled.imag))

    def bit_length(self) -> int:
        return max(self.real.numerator.bit_length(), self.imag.numerator.bit_length())


Value = int | Fraction | Complex  # a weight, or a weighted count
