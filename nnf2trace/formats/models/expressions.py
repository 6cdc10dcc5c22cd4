"""The arithmetic of Open-PSA, by which a basic event gets its probability.

It is exact where it can be. Any other function is rounded correctly, so every version of MPFR gives the same number.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import ceil, floor, trunc
from typing import NamedTuple

from nnf2trace.core import limits
from nnf2trace.core.numbers import significant

DIGITS = 15  # that are kept of an irrational probability
_BITS = 512  # that are kept of an irrational number on the way there
_MOST_BITS = 3 * limits.WEIGHT_DIGITS // 4  # so that a weight can be written as a decimal, and read again
_ZERO, _ONE = Fraction(0), Fraction(1)
_FUNCTIONS = [
    "exp",
    "log",
    "log10",
    "sqrt",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
]


class Undefined(ArithmeticError):
    """Its text goes on a sentence that starts with the operation."""


class Quantity(NamedTuple):
    value: Fraction
    is_exact: bool = True

    def as_probability(self) -> Fraction:
        """Of an event that is nearly certain, it is the complement whose digits matter."""
        if self.is_exact or self.value in (0, 1):
            return self.value
        if 2 * self.value <= 1:
            return significant(self.value, DIGITS)
        return 1 - significant(1 - self.value, DIGITS)


def bounded(value: Fraction) -> Fraction:
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
        raise Undefined(f"gives a number past the limit of {_MOST_BITS:,} bits")
    return value


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise Undefined(f"needs {what}")


class _Calculator:
    """For one operation. It remembers whether it has rounded."""

    def __init__(self) -> None:
        self.is_exact = True

    def function(self, name: str, *arguments: Fraction) -> Fraction:
        import gmpy2

        with gmpy2.context(precision=_BITS, emin=-_MOST_BITS // 2, emax=_MOST_BITS // 2) as context:
            result = getattr(context, name)(*[gmpy2.mpfr(gmpy2.mpq(x)) for x in arguments])
            _require(gmpy2.is_finite(result), "arguments at which it has a real value, of a moderate size")
            self.is_exact &= not context.inexact
        return Fraction(*map(int, result.as_integer_ratio()))

    def power(self, base: Fraction, exponent: Fraction) -> Fraction:
        bits = abs(exponent) * max(base.numerator.bit_length(), base.denominator.bit_length())
        if exponent.denominator == 1 and bits <= _MOST_BITS:
            return base**exponent.numerator
        return self.function("pow", base, exponent)

    def exponential(self, rate: Fraction, time: Fraction) -> Fraction:
        """1 - exp(-rate * time)"""
        _require(rate >= 0 and time >= 0, "a rate and a time that are not negative")
        return -self.function("expm1", -rate * time)

    def glm(self, on_demand: Fraction, failure: Fraction, repair: Fraction, time: Fraction) -> Fraction:
        """The exponential law of a part that may fail on demand, and is repaired."""
        _require(0 <= on_demand <= 1, "a probability of failure on demand from 0 to 1")
        _require(
            failure > 0 and repair >= 0, "a rate of failure above 0, and one of repair that is not negative"
        )
        steady = failure / (failure + repair)
        return on_demand + (steady - on_demand) * self.exponential(failure + repair, time)

    def weibull(self, scale: Fraction, shape: Fraction, shift: Fraction, time: Fraction) -> Fraction:
        _require(scale > 0 and shape > 0, "a scale and a shape above 0")
        _require(shift >= 0 and time >= 0, "times that are not negative")
        return self.exponential(_ONE, self.power(max(_ZERO, time - shift) / scale, shape))

    def periodic_test(self, rate: Fraction, period: Fraction, first: Fraction, time: Fraction) -> Fraction:
        """Each test repairs the part at once. At the moment of a test, the probability is that just before it."""
        _require(period > 0 and first >= 0, "a period above 0, and a first test at no negative time")
        return self.exponential(rate, time if time <= first else (time - first) % period or period)


def _remainder(x: Fraction, y: Fraction) -> Fraction:
    _require(x.denominator == y.denominator == 1, "whole numbers")
    return x - y * trunc(x / y)


class Operation(NamedTuple):
    arguments: int | None  # None for one or more
    compute: Callable[..., Fraction | int]  # from a calculator and the arguments

    def of(self, arguments: list[Quantity]) -> Quantity:
        calculator = _Calculator()
        try:
            value = Fraction(self.compute(calculator, *[x.value for x in arguments]))
        except ZeroDivisionError:
            raise Undefined("divides by 0") from None
        is_exact = calculator.is_exact and all(x.is_exact for x in arguments)
        return Quantity(bounded(value), is_exact)


def _exact(arguments: int | None, function: Callable[..., Fraction | int]) -> Operation:
    return Operation(arguments, lambda _, *xs: function(*xs))


def _folded(step: Callable[[Fraction, Fraction], Fraction]) -> Operation:
    return _exact(None, lambda *xs: reduce(lambda x, y: bounded(step(x, y)), xs))


def _rounded(name: str, arguments: int = 1) -> Operation:
    return Operation(arguments, lambda calculator, *xs: calculator.function(name, *xs))


OPERATIONS = {
    "neg": _exact(1, operator.neg),
    "add": _folded(operator.add),
    "sub": _folded(operator.sub),
    "mul": _folded(operator.mul),
    "div": _folded(operator.truediv),
    "min": _folded(min),
    "max": _folded(max),
    "mean": _exact(None, lambda *xs: reduce(lambda x, y: bounded(x + y), xs) / len(xs)),
    "abs": _exact(1, abs),
    "ceil": _exact(1, ceil),
    "floor": _exact(1, floor),
    "mod": _exact(2, _remainder),
    "not": _exact(1, operator.not_),
    "and": _exact(None, lambda *xs: all(xs)),
    "or": _exact(None, lambda *xs: any(xs)),
    "eq": _exact(2, operator.eq),
    "df": _exact(2, operator.ne),
    "lt": _exact(2, operator.lt),
    "gt": _exact(2, operator.gt),
    "leq": _exact(2, operator.le),
    "geq": _exact(2, operator.ge),
    "pi": _rounded("const_pi", 0),
    **{name: _rounded(name) for name in _FUNCTIONS},
    "pow": Operation(2, _Calculator.power),
    "exponential": Operation(2, _Calculator.exponential),
    "GLM": Operation(4, _Calculator.glm),
    "Weibull": Operation(4, _Calculator.weibull),
    "periodic-test": Operation(4, _Calculator.periodic_test),
}
