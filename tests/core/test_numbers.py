from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from nnf2trace.core import numbers


@given(st.fractions())
def test_exact_texts_read_back(x):
    assert Fraction(numbers.exact(x)) == x


@given(st.integers(1, 10**9), st.integers(-5000, 5000))
def test_rounding_beyond_a_floats_range(mantissa, exponent):
    shown = Decimal(numbers.rounded(mantissa * Fraction(10) ** exponent))
    assert abs(shown / Decimal(f"{mantissa}e{exponent}") - 1) < Decimal("1e-5")


def test_numbers_past_pythons_limit_on_digits():
    assert numbers.digits(10**9000 - 1) == "9" * 9000 and numbers.integer("9" * 9000) == 10**9000 - 1


def test_rounding_agrees_with_decimals():
    random = Random(1)
    edges = [Fraction(10**k + d, 10**j) for k in (0, 7, 20, 400) for d in (-1, 0, 1) for j in (0, 9, 500)]
    others = [
        Fraction(random.getrandbits(90) - 2**89, random.getrandbits(random.randint(1, 200)) + 1)
        for _ in range(300)
    ]
    for x in filter(None, edges + others):
        for places in (2, 6, 15):
            with localcontext(prec=places, rounding=ROUND_HALF_UP):
                nearest = Decimal(x.numerator) / Decimal(x.denominator)
            assert numbers.significant(x, places) == nearest == Decimal(numbers.rounded(x, places))
            for direction, rounding in (1, ROUND_CEILING), (-1, ROUND_FLOOR):
                with localcontext(prec=places, rounding=rounding):
                    assert numbers.significant(x, places, direction) == Decimal(x.numerator) / x.denominator
