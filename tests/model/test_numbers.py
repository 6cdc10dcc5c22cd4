from decimal import Decimal
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from nnf2trace.model import numbers


@given(st.fractions())
def test_exact_texts_read_back(x):
    assert Fraction(numbers.exact(x)) == x


@given(st.integers(1, 10**9), st.integers(-5000, 5000))
def test_rounding_beyond_a_floats_range(mantissa, exponent):
    shown = Decimal(numbers.rounded(mantissa * Fraction(10) ** exponent))
    assert abs(shown / Decimal(f"{mantissa}e{exponent}") - 1) < Decimal("1e-5")


def test_numbers_past_pythons_limit_on_digits():
    assert numbers.digits(10**9000 - 1) == "9" * 9000 and numbers.integer("9" * 9000) == 10**9000 - 1
