"""Proofs from strangers end with a verdict or at the timeout, and in few words. scripts/timeouts.py times them."""

import io

import pytest

import hostile
import nnf2trace
from nnf2trace import Formula, OutOfTime
from support import fast_and_plain, text

VERDICTS = {
    hostile.mice_huge_counts: r"the count should be at most 2\^1 ",
    hostile.mice_long_step_for_many_claims: r"12 \.\.\. 0` \[C-3",
    hostile.plus_wrong_bounds_on_many_variables: r"\.\.\.\d{20} \(3,010,300 digits\) \[bounds",
    hostile.plus_squaring: r"\[R-3",
    hostile.cpog_products_of_a_large_variable: r"\[F-1",
}
# Each has one line that would take minutes, so only a poll of the clock inside that line can end it.
ONE_SLOW_LINE = [
    hostile.plus_many_hints_of_a_long_clause,
    hostile.plus_many_pivots,
    hostile.cpog_many_hints_of_a_long_clause,
]


def name(case):
    return getattr(case, "__name__", "")


@fast_and_plain
@pytest.mark.parametrize("case", VERDICTS, ids=name)
def test_the_verdict_is_short(case, plain):
    with pytest.raises(nnf2trace.WrongProof, match=VERDICTS[case]) as raised:
        nnf2trace.check(*map(io.BytesIO, case()), plain=plain, strict=True)
    assert len(str(raised.value)) < 300


@fast_and_plain
@pytest.mark.parametrize("case", ONE_SLOW_LINE, ids=name)
def test_a_slow_line_polls_the_clock(case, plain):
    reports = []

    def give_up(progress):
        reports.append(progress.stage)
        if reports.count("checking") > 3:
            raise OutOfTime("enough")

    with pytest.raises(OutOfTime, match="enough"):
        nnf2trace.check(*map(io.BytesIO, case()), plain=plain, progress=give_up)


def checked_with_repeats(lines, plain):
    proof = lines.replace("CLAUSE", "2 1 " * 50_000).replace("ONES", "1 " * 100_000)
    return nnf2trace.check([[1, 2]], text(proof), plain=plain)


@fast_and_plain
def test_repeats_in_long_clauses_and_hints_change_no_verdict(plain):
    graph = "r -3|1 i CLAUSE 0|2 p 3 -1 -2 0|5 a CLAUSE 0 ONES 0|6 a -3 0 3 4 ONES 0|d 5 ONES 0|"
    assert checked_with_repeats(f"{graph}d 1 6 2 0", plain).count == 3
    for lines, condition in [("2 a 1 0 ONES 0", "N-2"), ("1 i ONES 0", "clause"), ("D ONES 0", "undefined")]:
        with pytest.raises(nnf2trace.WrongProof) as raised:
            checked_with_repeats(f"r 1|{lines}", plain)
        assert raised.value.condition == condition


@fast_and_plain
@pytest.mark.parametrize(
    ("lines", "wrong", "condition"),
    [
        (
            "p st 2 1 0|f 1 CLAUSE 0|d 1 CLAUSE 0 ONES 0|m 1 1 CLAUSE 0|m 1 1 ONES -2 0|m 1 1 -1 2 0|"
            "xp 1 0|xs 1 ONES 0|xf 1 1 CLAUSE 0 0|a 1 1 3 0",
            ("ONES -2", "ONES"),
            "O-1",
        ),
        (
            "p mice+ 2 2 1|a 2 CLAUSE 0 ONES 0|l 3 CLAUSE 0 ONES 0|e 2 ONES 0|b 1 0|d 1 CLAUSE 0|b 0 1 0|b 0 0|s 3 3",
            ("e 2 ONES", "e 2 ONES 3"),
            "X-2",
        ),
    ],
    ids=["mice", "mice+"],
)
def test_repeats_in_a_traces_long_lists_change_no_verdict(lines, wrong, condition, plain):
    assert checked_with_repeats(lines, plain).count == 3
    with pytest.raises(nnf2trace.WrongProof) as raised:
        checked_with_repeats(lines.replace(*wrong), plain)
    assert raised.value.condition == condition


@fast_and_plain
def test_a_product_cannot_repeat_arguments_without_end(plain):
    proof = b"r 4\n2 p 3 0\n3 p 4 " + b"3 " * 100_000 + b"0\n"
    with pytest.raises(nnf2trace.InputError, match="far more arguments"):
        nnf2trace.check([[1, 2]], io.BytesIO(proof), plain=plain)


@fast_and_plain
def test_a_skolem_node_cannot_repeat_literals_without_end(plain):
    proof = b"2 t 3 " + b"2 " * 100_000 + b"0\n"
    with pytest.raises(nnf2trace.InputError, match="far more arguments"):
        nnf2trace.check(Formula(2, [(1, 2)], shown=frozenset({1})), io.BytesIO(proof), plain=plain)


@fast_and_plain
def test_a_shared_variable_is_found_among_many(plain):
    n = 40_000
    proof = f"1 p {n + 1} {' '.join(map(str, range(1, n + 1)))} 0\n{n + 2} p {n + 2} {n + 1} {n - 5} 0\n"
    with pytest.raises(nnf2trace.WrongProof, match=rf":2: product: .* variable {n - 5} \[N-5"):
        nnf2trace.check(Formula(n, []), io.StringIO(proof), plain=plain)


@fast_and_plain
def test_a_long_mirror_image_is_the_clause_on_the_twins(plain):
    n = 40
    own, twins = (" ".join(map(str, range(first, first + n))) for first in (1, n + 1))
    steps = (
        f"p mice+ 2 {n} 1\nt 2 1\nt 3 1\nt 4 3\nfl 2 0\nl 5 {twins} 0 3 0\nl 6 {own} 0 4 0\nb 1 0\nu 1 0 0\n"
    )
    formula = Formula(n, [tuple(range(1, n + 1))])
    assert nnf2trace.check(formula, io.StringIO(f"{steps}s 0 {2**n}\n"), plain=plain).upper == 2**n
    with pytest.raises(nnf2trace.WrongProof, match="clause 3 is not defined"):
        nnf2trace.check(formula, io.StringIO(f"{steps}l 7 {own} 0 3 0\n"), plain=plain)
