import bz2
import gzip
import io
import lzma
import re
import warnings
from fractions import Fraction
from random import Random
from types import SimpleNamespace

import pytest
from hypothesis import given

import nnf2trace
from nnf2trace import InputError, Notice, read_formula
from nnf2trace.core import limits
from support import formulas, seeds, text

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
        ("p cnf 2 0|w 1 3", 3, -2, "1/2"),
        ("p cnf 2 0|w -1 0.5", 1, "1/2", 1),
        ("p cnf 2 0|c weights 0.25 0.75 2 3", "1/4", "3/4", 2),
        ("p cnf 2 0|c weights 0.25 0.75 2 3 0|c p weight 1 1/4 0", "1/4", "3/4", 2),
        ("c t pwmc|p cnf 2 0|c p show 2 0|cp show 1 0|c\tP WEIGHT 1 0.1|c p weight -1 0 0", "1/10", 0, 1),
        ("c t wpmc|p pcnf 2 0 2|vp 1 2 0|c p weight 1 -1 0|c p weight -1 0", -1, 0, 1),
    ],
)
def test_the_spellings_of_weights(lines, positive, negative, other):
    weights = read_formula(text(lines)).weights
    assert [weights.get(literal, 1) for literal in (1, -1, 2)] == list(
        map(Fraction, (positive, negative, other))
    )


@pytest.mark.parametrize("start", ["c p weight", "w"])
@pytest.mark.parametrize(
    "weight, real, imag",
    [
        ("1/2+1i", "1/2", 1),
        ("0.4-0.2i", "2/5", "-1/5"),
        ("0.5 + 1/4i", "1/2", "1/4"),
        ("-1e-1-2E+1i", "-1/10", -20),
        ("1+-2i", 1, -2),
        ("1e-1i", 0, "1/10"),
        ("-i", 0, -1),
        ("1.-i", 1, -1),
        ("(1+2j)", 1, 2),
        ("3+2*i", 3, 2),
    ],
)
def test_the_spellings_of_complex_weights(start, weight, real, imag):
    found = read_formula(text(f"p cnf 1 0|{start} 1 {weight} 0|{start} -1 1 0")).weights[1]
    assert (found.real, found.imag) == (Fraction(real), Fraction(imag))


@pytest.mark.parametrize(
    "lines, count",
    [
        ("c p weight 1 0.5 -0.25 0|c p weight -1 1 0 0", 1.5 - 0.25j),
        ("c weights 1+2i 1", 2 + 2j),
        ("c p weight 1 -1+2i 0", 1),
        ("c t amc-complex", 2),
        ("c p complex 1 0.5 -2 0|c p complex -1 1/4 0", 0.75 - 2j),
        ("c p complex 1 2 0 0|c p weight -1 3 0", 5),
        ("c t amc-complex|c p weight 1 2 0|c p weight -1 3 0", 5),
    ],
)
def test_files_that_ask_for_a_complex_count(lines, count):
    found = nnf2trace.count(text(f"p cnf 1 0|{lines}")).count
    assert isinstance(found, nnf2trace.Complex) and found == count


@pytest.mark.parametrize(
    "lines, shown",
    [
        ("c t pmc|p cnf 3 0", set()),
        ("c t wpmc|p cnf 3 0|c p show 1 0", {1}),
        ("c p show 3 0|p cnf 3 0 2|cp show 1 1 0", {1, 3}),
        ("p pcnf 3 0 2|vp 1 0|vp 2 0", {1, 2}),
        ("p cnf 3 0|vp 1 0|c ind 2 0", {1}),
        ("c t pmc|p cnf 3 0|c p show 1 2 3 0", None),
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_spellings_of_projection(lines, shown):
    assert read_formula(text(lines)).shown == shown


def test_a_header_that_announces_other_shown_variables_gets_a_notice():
    with pytest.warns(Notice, match="announces 2 shown variables, but the file has 1"):
        assert read_formula(text("p cnf 3 0 2|c p show 1 0")).shown == {1}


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
        ("p cnf 2 0|c p weight 1 0,5 0", 2, "is no number"),
        ("p cnf 2 0|c p weight 1 1/0 0", 2, "is no number"),
        ("p cnf 2 0|c p weight 1 1e999999999 0", 2, "past the limit"),
        ("p cnf 2 0|c p weight 3 1 0", 2, "beyond the header"),
        ("p cnf 2 0|c p weight 1 1 0|c p weight 1 2 0", 3, "another weight"),
        ("p cnf 2 0|c p weight 1 1 0|w 2 1", 3, "one spelling"),
        ("p cnf 2 0|c p weight 1 -0.5 0", 2, "literal -1 needs one"),
        ("p cnf 2 0|c weights 0.5 0.5", 2, "lists 2 weights, but 2 variables need 4"),
        ("p cnf 1 0|c weights 0,5 0,5", 2, "is no number"),
        ("p cnf 1 0|c weights 0.5 0.5|c p weight 1 0.1 0", 3, "another weight"),
        ("p cnf 2 0|c p weight 1", 2, "expected `c p weight"),
        ("p cnf 2 0|c p weight 1 nan 0", 2, "is no number"),
        ("c t mc|p cnf 2 0|c t wmc", 3, "another kind of count"),
        ("p cnf 2 2|1 0|c|1 2 0|1 -3 0|2 0", 5, "variable 3 is beyond"),
        ("p cnf 2 1 1 2 0", 1, "more numbers follow"),
        ("p cnf 2 0|c p show 1,2 0", 2, "expected `c p show"),
        ("p cnf 2 0|c p show 1 3 0", 2, "variable 3 is beyond"),
        *[
            (f"p cnf 1 0|c p weight 1 {weight} 0", 2, "is no complex number")
            for weight in ("1 2i", "1+2+3i", "1/0i", "pi", "1e+i", "1+2ii", "1.2.3+i")
        ],
        ("p cnf 1 0|c p complex 1 0.5", 2, "expected `c p complex"),
        ("p cnf 1 0|c p complex 1 1 2 3 0", 2, "expected `c p complex"),
        ("p cnf 1 0|c p complex 1 1 2 0|c p weight 1 1 0", 3, "another weight"),
        ("p cnf 2 0|c p show 1 0|c p optshow 3 0", 3, "variable 3 is beyond"),
        ("p cnf 2 0|c p optshow all", 2, "expected `c p optshow"),
        ("p cnf 12 0|c p show 1\u200b2 0", 2, r"U\+200B \(zero width space\)"),
        ("p cnf 1 0|c p weight 1 \u22122 0", 2, "minus sign"),
        ("p cnf 1 0|w 1 0.5\ufeff", 2, r"U\+FEFF"),
        ("p cnf 2 1|1\xa02 0", 2, "holds U.00A0 .no-break space"),
        ("p cnf 2 0|\ufeffc p show 1 0", 2, "holds U.FEFF"),
        ("p cnf 1 0|w 1 0.5 0.25", 2, "expected `w LITERAL"),
        ("p cnf 3 1|x 1 -2 3 0", 2, "XOR"),
        ("x-1 2 0", 1, "XOR"),
        ("p wcnf 2 1 9|9 1 0", 1, "MaxSAT"),
        ("p wcnf 2 1|9 1 0", 2, "MaxSAT"),
        ("3 -1 0|h 1 2 0", 2, "MaxSAT"),
        ("p cnf+ 3 1|1 2 3 <= 1", 1, "cardinality"),
        ("p cnf 3 1|b 1 2 3 0 2 0", 2, "cardinality"),
        ("p cnf 2 1|a 1 0|e 2 0|1 2 0", 2, "QDIMACS"),
        ("p dnf 2 1|1 2 0", 1, "DNF"),
        ("p wcnf 2 1|2 1 0", None, "MaxSAT"),
    ],
)
def test_unusable_formulas(lines, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read_formula(text(lines))
    assert raised.value.line == line


@pytest.mark.parametrize(
    "lines, count, said",
    [
        (
            "c p weight 1 0.25 0|c p weight 2 3 0",
            "5/2",
            ":4: literal -2 has no weight.* -2, and likewise for 1",
        ),
        ("c t pmc|c p show 1 2 0|c p weight 1 0.5 0", 3, ":3: `c t pmc` asks for no weights"),
        ("c t maxsat", 3, "ignoring 'c t maxsat'"),
        ("c p optshow 1 0|c p optshow 2 0", 3, "ignoring 'c p optshow'"),
        ("c p show 1 0|c p optshow 1 2 0", 2, ":4: counting over `c p show`"),
        ("c p show 1 0|c p optshow 2 0|c weights 2 3 1 1", 5, "counting over `c p show`"),
        ("c p show 1 0|c p optshow 2 0|c weights 1 1 2 3", 7, "also showing .* such as 2; unless"),
        ("c p show 1 0|c p optshow 1 0", 2, None),
        ("w 1 2|w -1 3|w 2 5", 27, ":5: literal -2 has no weight, so taking 1, .* line 4 weighs a negative"),
        ("w 1 0.25|w -2 3", 2, "literal -1 has no weight, so taking 1, and likewise for 1 more"),
        ("c\u200bp show 1 0", 3, r"would be a directive but for U\+200B"),
        ("c wei\xadghts 1 2 3 4", 3, "soft hyphen"),
        ("c t pmc\ufeff here", 3, r"but for U\+FEFF"),
        ("c note\u2028-1 0", 3, "goes on after .*line separator"),
        ("c Größe, größer\u2028und mehr|c — p|c tête|c période", 3, None),
        ("c w 1 0.3", 3, "ignoring 'c w'"),
        ("c max 1 0", 3, "ignoring 'c max'"),
        ("c weights 1 and 2", 3, "ignoring `c weights`"),
        ("c ind 1 0", 3, "independent support, and --show ind"),
        ("c t pmc|c ind 1 0", 1, "no variable is shown; --show ind"),
        ("c t mc|c p show 1 0", 2, "despite `c t mc`; --unprojected"),
        ("c p show 1 0|c p weight 2 3 0|c p weight -2 4 0", 2, ":4: ignoring the weights of hidden"),
        ("c MUST MULTIPLY BY 2**3", 3, "without that factor"),
        ("c MUST MULTIPLY BY the rest", 3, "without that factor"),
        (
            "c MUST MULTIPLY BY 1 0|c ind 1 0|c ind 2 0|c p cnf 9 9|c weights follow|c max 3 flips|c t is time",
            3,
            None,
        ),
    ],
)
def test_a_comment_that_may_change_the_question_gets_one_notice(lines, count, said):
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        assert nnf2trace.count(text(f"p cnf 2 1|1 2 0|{lines}")).count == Fraction(count)
    assert [bool(re.search(said or "^$", str(notice.message))) for notice in notices] == [True] * bool(said)


@pytest.mark.parametrize("blank", "\t\v\f\x1a\x1c\x1f\xa0\u2003\u202f\u3000")
@pytest.mark.filterwarnings("error")
def test_every_blank_parts_the_words_of_a_comment(blank):
    comments = "c 2 Bell |c p show 2 0 |c p weight 2 3 0|c p weight -2 4 0".replace(" ", blank)
    formula = read_formula(text(f"p cnf 2 0|{comments}"))
    assert (formula.names, formula.shown, formula.weights) == ({2: "Bell"}, {2}, {2: 3, -2: 4})


@pytest.mark.filterwarnings("error")
def test_the_header_of_2020_leaves_no_doubt_about_w_lines():
    assert nnf2trace.count(text("p wcnf 3 0|w 1 2 0|w -1 3 0|w 2 0.8 0")).count == 18


@pytest.mark.parametrize(
    "keywords, shown, count",
    [
        ({}, {1, 2, 3}, "5/2"),
        ({"unweighted": True}, {1, 2, 3}, 4),
        ({"show": "1,2"}, {1, 2}, 4),
        ({"unprojected": True}, None, 10),
    ],
)
def test_optshow_under_each_flag(keywords, shown, count):
    lines = "p cnf 5 3|c p show 1 2 0|c p optshow 1 2 3 4 0|c p weight 3 1/4 0|-3 1 0|-3 2 0|3 -1 -2 0"
    assert read_formula(text(lines), **keywords).shown == shown
    assert nnf2trace.count(text(lines), **keywords).count == Fraction(count)


def test_weights_that_are_ignored_need_not_be_complete():
    assert nnf2trace.count(text("p cnf 1 0|c p weight 1 -2 0"), unweighted=True).count == 2


@given(formulas(), seeds)
def test_clauses_are_the_same_wherever_lines_and_blocks_break(formula, seed):
    random = Random(seed)
    words = [str(number) for clause in formula.clauses for number in (*clause, 0)]
    body = "".join(word + random.choice([" ", " ", "\n", "\nc note\n"]) for word in words)
    ending = random.choice(["", "\n%\n0\n"])
    pieces = iter(
        re.findall("(?s).{1,9}", f"p cnf {formula.variables} {len(formula.clauses)}\n{body}{ending}")
    )
    trickle = SimpleNamespace(read=lambda _: next(pieces, ""))
    assert read_formula(trickle, strict=True).clauses == list(map(tuple, formula.clauses))


@pytest.mark.parametrize(
    "data, cause", [(gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"), (b"PK\3\4abcd", "zip")]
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


def test_a_lone_carriage_return_ends_a_comment_among_other_line_ends():
    assert read_formula(io.BytesIO(b"p cnf 2 2\nc note\r1 0\r\n2 0\n")).clauses == [(1,), (2,)]


def test_crlf_across_two_blocks_is_one_line_end():
    with pytest.raises(InputError, match=":2: expected"):
        read_formula(io.BytesIO(b"c" * (2**18 - 1) + b"\r\nx\r\n"))
