import bz2
import gzip
import io
import lzma
from fractions import Fraction

import pytest
from pysat.formula import CNF

import nnf2trace
from nnf2trace import InputError, Notice, read_formula
from nnf2trace.runtime import limits
from support import text

CLEAN = "c 1 Größe\np cnf 3 2\n1 -2 0\n2 3 0\n"


@pytest.mark.parametrize("padding", ["", "c padding\n" * 300_000], ids=["small", "large"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda s: s.encode("utf-8-sig"),
        lambda s: s.encode("utf-16"),
        lambda s: s.encode("utf-16-be"),
        lambda s: s.encode("utf-16-le"),
        lambda s: s.encode("utf-32"),
        lambda s: s.encode("cp1252"),
        lambda s: s.replace("\n", "\r\n").encode() + b"\x1a",
        lambda s: s.replace("\n", "\r").encode(),
        lambda s: s.replace(" ", " \t ").rstrip().encode(),
        lambda s: gzip.compress(s.encode("utf-16"), 1),
        lambda s: lzma.compress(s.encode(), preset=0),
        lambda s: (
            bz2.compress(s[:20].encode()) + bz2.compress(s[20:200].encode()) if len(s) < 200 else s.encode()
        ),
    ],
)
def test_files_as_people_save_them(saved, padding):
    formula = read_formula(io.BytesIO(saved(padding + CLEAN)))
    assert (formula.variables, formula.clauses, formula.names) == (3, [(1, -2), (2, 3)], {1: "Größe"})


@pytest.mark.parametrize(
    "lines, positive, negative, other",
    [
        ("c t wmc|p cnf 2 0|c p weight 1 0.3 0|c p weight -1 3e-1 0", "3/10", "3/10", 1),
        ("p cnf 2 0|c p weight -1 1/4 0", "3/4", "1/4", 1),
        ("p wcnf 2 0|w 1 -2.5 0", "-5/2", 1, 1),
        ("p cnf 2 0|w 1 .2", "1/5", "4/5", "1/2"),
        ("p cnf 2 0|w\t1\t-1", 1, 1, "1/2"),
    ],
)
def test_the_three_spellings_of_weights(lines, positive, negative, other):
    weights = read_formula(text(lines)).weights
    assert [weights.get(literal, 1) for literal in (1, -1, 2)] == list(
        map(Fraction, (positive, negative, other))
    )


@pytest.mark.parametrize(
    "lines, line, cause",
    [
        ("", None, "no header"),
        ("1 2 0", 1, "before the header"),
        ("p cnf 2 1|p cnf 3 1", 2, "differs"),
        ("p cnf 2|1 0", 1, "expected a count"),
        ("p cnf 2 1|1 b 0", 2, "found 'b'"),
        ("p cnf 2 1|4294967297 0", 2, "past the limit"),
        ("p cnf 2 1|%|1 0", 3, "after the closing"),
        ("c t pmc|p cnf 2 0", 1, "projected"),
        ("p cnf 2 0|c p show 1 0", 2, "leaves variables out"),
        ("p cnf 2 0|c p weight 1 0,5 0", 2, "is no number"),
        ("p cnf 2 0|c p weight 1 1/0 0", 2, "is no number"),
        ("p cnf 2 0|c p weight 1 1e999999999 0", 2, "past the limit"),
        ("p cnf 2 0|c p weight 3 1 0", 2, "beyond the header"),
        ("p cnf 2 0|c p weight 1 1 0|c p weight 1 2 0", 3, "another weight"),
        ("p cnf 2 0|c p weight 1 1 0|w 2 1", 3, "one spelling"),
        ("p cnf 2 0|w -1 0.5", 2, "p wcnf"),
        ("p wcnf 2 1|2 1 0", None, "MaxSAT"),
    ],
)
def test_unusable_formulas(lines, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read_formula(text(lines))
    assert raised.value.line == line


@pytest.mark.parametrize(
    "data, cause", [(gzip.compress(CLEAN.encode())[:-9], "cut short"), (b"PK\3\4abcd", "zip")]
)
def test_unusable_archives(data, cause):
    with pytest.raises(InputError, match=cause):
        read_formula(io.BytesIO(data))


def test_a_line_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "LINE_BYTES", 2**21)
    with pytest.raises(InputError, match=":2: the line is past the limit"):
        read_formula(io.BytesIO(b"p cnf 1 1\n" + b"1 " * 2**21))


def test_a_wrong_number_of_clauses_is_a_notice_unless_strict():
    with pytest.warns(Notice, match="announces 5 clauses, but the file has 1"):
        assert read_formula(text("p cnf 1 5|1 0")).clauses == [(1,)]
    with pytest.raises(InputError, match="announces 5"):
        read_formula(text("p cnf 1 5|1 0"), strict=True)


def test_objects_are_formulas_too():
    cnf = CNF(from_clauses=[[1, 2]])
    cnf.nv = 3
    assert (nnf2trace.count(cnf).count, nnf2trace.count([[1, 2]]).count) == (6, 3)
    for wrong, cause in [([[1, 0]], "holds 0"), ([["a"]], "list of lists"), ([[2**40]], "limit")]:
        with pytest.raises(InputError, match=cause):
            nnf2trace.count(wrong)


def test_a_lone_carriage_return_ends_a_comment_among_other_line_ends():
    assert read_formula(io.BytesIO(b"p cnf 2 2\nc note\r1 0\r\n2 0\n")).clauses == [(1,), (2,)]


def test_crlf_across_two_blocks_is_one_line_end():
    with pytest.raises(InputError, match=":2: expected"):
        read_formula(io.BytesIO(b"c" * (2**18 - 1) + b"\r\nx\r\n"))
