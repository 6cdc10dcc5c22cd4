"""Small proofs from strangers, each built to make a checker slow, large or long-winded.

`check` must end each within its timeout, in little memory, and with a short message.
The tests hold the verdicts, and timeouts.py measures the time.
"""

import gzip
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

_MOST_VARIABLES = 9_999_999
_LONG = 20_000  # literals in a long clause


class Hostile(NamedTuple):
    formula: bytes
    proof: bytes
    flags: tuple[str, ...]  # for `check`


Files = tuple[bytes, bytes]


def _words(numbers: Iterable[object]) -> str:
    return " ".join(map(str, numbers))


def _formula(variables: int, *clauses: Sequence[int]) -> bytes:
    return "".join(
        [f"p cnf {variables} {len(clauses)}\n", *(f"{_words(own)} 0\n" for own in clauses)]
    ).encode()


def _packed(*texts: str) -> bytes:
    """With | for a newline. A gzip file may be several in a row."""
    return b"".join(gzip.compress(text.replace("|", "\n").encode(), 1) for text in texts)


def _repeated(text: str, megabytes: int) -> bytes:
    return _packed(text * (2**20 // len(text))) * megabytes


_UP_TO_LONG = range(1, _LONG + 1)
_CLAUSE = _formula(_LONG, _UP_TO_LONG)
_OR = _formula(2, (1, 2))


def mice_huge_counts() -> Files:
    children = "".join(f"d {c} {c - 1} 0 0|jc {c} 1 0|j {c} {'9' * 4_000_000} 0|" for c in range(2, 6))
    return _formula(4), _packed(f"p st 4 0 0|d 1 1 2 3 4 0 0|{children}j 1 16 0|")


def mice_one_long_count_for_many_claims() -> Files:
    """Each wrong extension has the same premise, whose count has 30,000 digits."""
    n, added = 100_000, range(100_001, 100_017)
    head = f"p st {added[-1]} 0 0|d 1 {_words(range(1, n + 1))} 0 0|j 1 {'9' * 30_000} 0|"
    rows = [_words(x if row >> x - n - 1 & 1 else -x for x in added) for row in range(2**16)]
    claims = "".join(f"e 2 1 1 {row} 0|" for row in rows)
    return _formula(added[-1]), _packed(head, f"d 2 {_words(range(1, added[-1] + 1))} 0 0|", claims)


def mice_long_step_for_many_claims() -> Files:
    """Each claim of 0 rests on a refutation whose one step is long, and fails."""
    split = range(1, 16)
    rows = [_words(x if row >> x - 1 & 1 else -x for x in split) for row in range(2**15)]
    everything = _words(range(1, 50_001))
    head = (
        f"p st 50000 0 0|d 1 {everything} 0 0|xp 1 0|xs 1 {everything} 0|xf 1 1 {_words(range(1, 17))} 0 0|"
    )
    return _formula(50_000), _packed(head, "".join(f"a 1 1 0 {row} 0|" for row in rows))


def mice_many_statements_on_a_long_clause() -> Files:
    head = f"p st {_LONG} 1 0|f 1 {_words(_UP_TO_LONG)} 0|d 1 {_words(_UP_TO_LONG)} 0 1 0|"
    return _CLAUSE, _packed(head, "".join(f"xp {r} 0|xf {r} 1 0 0|" for r in range(1, 60_000)))


def mice_many_children_of_a_long_clause() -> Files:
    n = 200_000
    everything = _words(range(1, n + 1))
    head = f"p st {n} 1 0|f 1 {everything} 0|d 1 {everything} 0 1 0|j 1 1 0|"
    children = "".join(f"d {c} {c} 0 1 0|jc {c} 1 0|" for c in range(2, 40_000))
    return _formula(n, range(1, n + 1)), _packed(head, children)


def mice_propagation_along_a_long_clause() -> Files:
    """Its literals become false one at a time, in each of many steps."""
    n = _LONG + 2
    clauses = [range(1, n), *((n, -x) for x in _UP_TO_LONG)]
    stated = "".join(f"f {number} {_words(clause)} 0|" for number, clause in enumerate(clauses, 1))
    whole = f"d 1 {_words(range(1, n + 1))} 0 {_words(range(1, len(clauses) + 1))} 0|"
    steps = f"xs 1 {n} {n - 1} 0|" * 1000
    return _formula(n, *clauses), _packed(
        f"p st {n} {len(clauses)} 0|{stated}{whole}xp 1 0|{steps}xf 1 1 0 0|"
    )


def mice_long_line() -> Files:
    return _OR, _packed("p st 2 1 0|d 1 ") + _repeated("2 1 ", 120) + _packed("0 0|")


def mice_many_lines() -> Files:
    return _OR, _packed("p st 2 1 0|xp 1 0|") + _repeated("xs 1 0|", 2000)


def many_comments() -> Files:
    return _OR, _repeated(f"c {'-' * 1000}|", 3000)


def plus_long_clause() -> Files:
    decisions = "".join(f"b 1 0|d {x} 0|" for x in _UP_TO_LONG)
    return _CLAUSE, _packed(f"p mice+ 1 {_LONG} 1|{decisions}")


def plus_wrong_bounds_on_many_variables() -> Files:
    return _formula(_MOST_VARIABLES), _packed(f"p mice+ 1 {_MOST_VARIABLES} 0|b 0 0|s 1 1|")


def plus_product_of_many_parts() -> Files:
    n = 400_000
    parts = "".join(f"u {x} {x + 1} 0 0|" for x in range(1, n, 2))
    return _formula(n), _packed(f"p mice+ 2 {n} 0|b {n // 2} 0|{parts}s 0 0|")


def plus_squaring() -> Files:
    """Each part would be the square of the last, if one could be reused twice in a branch."""
    n = 60
    opening = "".join(f"d {x} {_words(range(x + 1, n + 1))} 0|b 2 0|" for x in range(1, n))
    closing = "".join(f"r {name}|b 0 0|" for name in range(n, 1, -1))
    return _formula(n), _packed(f"p mice+ 2 {n} 0|b 1 0|{opening}u {n} 0 {n} 0|{closing}s 1 1|")


def plus_nested_kernels() -> Files:
    return _CLAUSE, _packed(f"p mice+ 2 {_LONG} 1|") + _repeated("b 1 0|k 1 0 0 0|", 20)


def plus_nested_kernels_that_change_a_long_clause() -> Files:
    """The empty clause is the reason for any equivalence."""
    n = _LONG + 1
    kernels = "".join(f"k 1 0 1 {x} 0 4 4 0|b 1 0|" for x in _UP_TO_LONG[1:])
    return _formula(n, _UP_TO_LONG, (n,), (-n,)), _packed(f"p mice+ 2 {n} 3|l 4 0 2 3 0|b 2 0|{kernels}")


def _many_hints(head: str) -> Files:
    """With more hints, a checker may drop their repeats."""
    n = 400_000
    lines = f"{head.format(n=n)} {_words(range(2, n + 1))} 0 {'1 ' * 60_000}0|"
    return _formula(n, range(1, n + 1)), _packed(lines)


def plus_many_hints_of_a_long_clause() -> Files:
    return _many_hints("p mice+ 2 {n} 1|l 2")


def plus_many_mirrors_of_a_long_clause() -> Files:
    return _CLAUSE, _packed(
        f"p mice+ 2 {_LONG} 1|", "".join(f"t {number} 1|" for number in range(2, 200_000))
    )


def plus_many_pivots() -> Files:
    clauses = [(sign, x) for x in range(2, 5000) for sign in (1, -1)]
    head = f"p mice+ 2 5000 {len(clauses) + 1}|hu 1 1|o 0 0 "
    return _formula(5000, (1,), *clauses), _packed(head) + _repeated("1 ", 4) + _packed("0|")


def plus_many_resolvents_of_a_long_clause() -> Files:
    n = 200_000
    clauses = [(n,), *((-n, -x) for x in range(1, 100_000))]
    proof = f"p mice+ 2 {n} {len(clauses)}|hu {n} 1|ra {len(clauses) + 1} {n} {_words(range(1, n))} 0 0|"
    return _formula(n, *clauses), _packed(proof)


def plus_many_weakenings_between_lemmas_and_rat_steps() -> Files:
    """Each line forgets all lemmas, of which there were once many, and F has many clauses."""
    n = 100_000
    mirrors = "".join(f"t {number} 1|" for number in range(n + 2, 4 * n))
    steps = "".join(f"t {4 * n + 2 * i} 1|w {i + 2} 0|ra {4 * n + 2 * i + 1} 1 0 0|" for i in range(n))
    head = f"p mice+ 2 {n + 1} {n + 1}|hu 1 1|b {n + 1} 0|{''.join(f'u {x} 0 0|' for x in range(1, n + 2))}x|"
    return _formula(n + 1, *((x,) for x in range(1, n + 2))), _packed(head, mirrors, steps, "z 1|")


def plus_long_line() -> Files:
    return _OR, _packed("p mice+ 2 2 1|l 2 ") + _repeated("2 1 ", 120) + _packed("0 1 0|")


def plus_long_erasure() -> Files:
    return _OR, _packed("p mice+ 2 2 1|a 2 1 2 0 1 0|e 1 ") + _repeated("2 ", 120) + _packed("0|")


def plus_long_rat_addition() -> Files:
    return _OR, _packed("p mice+ 2 2 1|ra 2 1 ") + _repeated("2 1 ", 120) + _packed("0 0|")


def plus_long_seeds() -> Files:
    return _OR, _packed("p mice+ 2 2 1|b 1 0|d 1 ") + _repeated("2 1 ", 120) + _packed("0|")


def plus_long_kernel() -> Files:
    half = _repeated("1 2 ", 60) + _packed("0 ")
    return _OR, _packed("p mice+ 2 2 1|b 1 0|k 1 0 ") + half + half + _packed("|")


def plus_long_line_of_faults() -> Files:
    return _OR, _packed("p mice+ 2 2 1|fp ") + _repeated("7 ", 120) + _packed("0|")


def cpog_products_of_a_large_variable() -> Files:
    n = _MOST_VARIABLES
    return _formula(n), _packed("".join(f"{2 * i + 1} p {n + 1 + i} {n} 0|" for i in range(3000)))


def cpog_products_of_a_wide_product() -> Files:
    n = 200_000
    others = "".join(f"{n + 2 * i} p {n + 1 + i} {n + 1} 0|" for i in range(1, 100_000))
    return _formula(n), _packed(f"1 p {n + 1} {_words(range(1, n + 1))} 0|", others)


def cpog_many_hints_of_a_long_clause() -> Files:
    return _many_hints("r 1|2 a")


def cpog_inferred_hints_of_a_long_clause() -> Files:
    n = 100_000
    return _formula(n, range(1, n + 1)), _packed(f"2 a {_words(range(3, n + 1))} 0 * 0|")


def cpog_long_line() -> Files:
    return _OR, _packed("r 1|2 a ") + _repeated("2 1 ", 120) + _packed("0 1 0|")


def cpog_long_input() -> Files:
    return _OR, _packed("r 1|1 i ") + _repeated("2 1 ", 120) + _packed("0|")


def cpog_long_deletion() -> Files:
    return _OR, _packed("r 1|2 a 1 2 0 1 0|d 1 ") + _repeated("2 ", 120) + _packed("0|")


def cpog_long_forgetting() -> Files:
    return _OR, _packed("r 1|D ") + _repeated("1 ", 120) + _packed("0|")


def cpog_long_hints() -> Files:
    return _OR, _packed("r 1|2 a 1 2 0 ") + _repeated("1 ", 120) + _packed("0|")


def cpog_long_distinct_hints() -> Files:
    blocks = (_packed(f"{_words(range(first, first + 10**6))} ") for first in range(1, 14 * 10**6, 10**6))
    return _OR, b"".join([_packed("r 1|2 a 1 2 0 "), *blocks, _packed("0|")])


def cpog_long_product() -> Files:
    return _OR, _packed("r 3|2 p 3 ") + _repeated("2 1 ", 40) + _packed("0|")


CASES: list[Callable[[], Files]] = [
    mice_huge_counts,
    mice_one_long_count_for_many_claims,
    mice_long_step_for_many_claims,
    mice_many_statements_on_a_long_clause,
    mice_many_children_of_a_long_clause,
    mice_propagation_along_a_long_clause,
    mice_long_line,
    mice_many_lines,
    many_comments,
    plus_long_clause,
    plus_wrong_bounds_on_many_variables,
    plus_product_of_many_parts,
    plus_squaring,
    plus_nested_kernels,
    plus_nested_kernels_that_change_a_long_clause,
    plus_many_hints_of_a_long_clause,
    plus_many_mirrors_of_a_long_clause,
    plus_many_pivots,
    plus_many_resolvents_of_a_long_clause,
    plus_many_weakenings_between_lemmas_and_rat_steps,
    plus_long_line,
    plus_long_erasure,
    plus_long_rat_addition,
    plus_long_seeds,
    plus_long_kernel,
    plus_long_line_of_faults,
    cpog_products_of_a_large_variable,
    cpog_products_of_a_wide_product,
    cpog_many_hints_of_a_long_clause,
    cpog_inferred_hints_of_a_long_clause,
    cpog_long_line,
    cpog_long_input,
    cpog_long_deletion,
    cpog_long_forgetting,
    cpog_long_hints,
    cpog_long_distinct_hints,
    cpog_long_product,
]


def _with_flags(case: Callable[[], Files], flags: tuple[str, ...]) -> Hostile:
    return Hostile(*case(), flags)


HOSTILE: dict[str, Callable[[], Hostile]] = {
    " ".join([case.__name__, *flags]): partial(_with_flags, case, flags)
    for case in CASES
    for flags in [(), ("--plain",)]
}
