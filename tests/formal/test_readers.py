"""The program's reader of formulas against ours: it reads the same question with the same notices, or refuses."""

import subprocess
import warnings
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import nnf2trace
from instances import brute_force_parts

BLANKS = [*"\t\v\f\x1a\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2003\u2028\u2029\u202f\u3000", "  "]
STRAYS = [*"\0\x01\x7f\xad\u200b\u2060\ufeff\u2212\u2026\u0663é\r\n%+-0_,", "0x", "\r\n"]
WEIGHTS = ["1", "0", "2/2", "0.3", "-2", "+.5", "3.", "25E-2", "1e+1", "-1/3", "+1/03", "1 0", "1/2 -1"]
PROSE = [
    "c",
    "c Größe",
    "c 1 Motor",
    "c -2 dark",
    "c p cnf 9 9",
    "c max 3 flips",
    "c t is time",
    "c weights follow",
]
DIRECTIVES = [
    *("c ind 1 0", "c w 1 0.3", "c p weights 1 2", "c weights 1 2 3 4 5 6", "c MUST MULTIPLY BY 4 0"),
    *("c must shift 2", "c p optshow 1 2 3 0", "c p complex 1 1 2 0", "c t maxsat", "c show 1 0", "c vp 1 0"),
    *(
        "c pv 1 0",
        "c r 1 0",
        "c max 1 0",
        "c weight 1 2",
        "w 1 0.5",
        "vp 1 0",
        "%",
        "c p show 2 0",
        "c t pmc",
    ),
    *("c p weight 2 0.5 0", "c p weight 2 1+2i 0", "c note c p show 1 0", "c note -1 0", "p cnf 3 2"),
]


def lines_of(random):
    """A question in the competition's spelling, at times with a line of some other."""
    literals = [1, -1, 2, -2, 3, -3]
    clauses = [" ".join(map(str, [*random.sample(literals, 2), 0])) for _ in range(random.randint(0, 3))]
    comments = random.sample(PROSE, 2) + random.sample(DIRECTIVES, random.random() < 0.35)
    if random.random() < 0.5:
        comments.append("c t " + random.choice(["mc", "wmc", "pmc", "pwmc", "wpmc", "amc-complex"]))
    for _ in range(random.randint(0, 2)):
        comments.append(" ".join(map(str, ["c p show", *random.sample([1, 2, 3], random.randint(0, 2)), 0])))
    for x in random.sample([1, 2, 3], random.randint(0, 2)):
        comments += [f"c p weight {literal} {random.choice(WEIGHTS)} 0" for literal in (x, -x)]
    lines = [f"p cnf 3 {max(0, len(clauses) + random.choice([0, 0, 0, 0, 1, -1]))}", *clauses]
    for comment in comments:
        lines.insert(random.randint(0, len(lines)), comment)
    return lines


def marred(random, line):
    at, kind = random.randint(0, len(line)), random.randrange(5)
    if kind == 0:
        return line.replace(" ", random.choice(BLANKS))
    if kind == 1:
        return "".join(
            random.choice([" ", "", *BLANKS]) if c == " " and random.random() < 0.4 else c for c in line
        )
    if kind == 2:
        return random.choice([line.upper().replace("C", "c", 1), line.removesuffix(" 0"), line + " 0"])
    return line[:at] + random.choice(STRAYS if kind == 3 else BLANKS) + line[at:]


def odd_file(seed):
    random = Random(seed)
    lines = lines_of(random)
    for _ in range(random.choice([0, 1, 1, 2])):
        at = random.randrange(len(lines))
        lines[at] = marred(random, lines[at])
    text = random.choice(["\n", "\r\n", "\r"]).join(lines) + random.choice(["", "\n", "\n\x1a"])
    return text.encode(random.choice(["utf-8", "utf-8", "latin-1"]), errors="replace")


def ours():
    """The formula and the notices, or None if we refuse it."""
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        try:
            return nnf2trace.read_formula("f"), [str(notice.message) for notice in notices]
        except nnf2trace.InputError:
            return None


def compared(program, data):
    """How it ended, if the readers agree."""
    Path("f").write_bytes(data)
    Path("p").write_bytes(b"")
    read = ours()
    # The program gets as far as the empty proof only if it takes the formula.
    first = subprocess.run([program, "f", "p"], capture_output=True, text=True)
    *notices, last = first.stderr.splitlines()
    assert first.returncode == 2 and last.startswith(("f:", "p:")), data
    if last.startswith("f:"):
        return "only we read it" if read else "both refuse"
    assert read, data
    formula, our_notices = read
    assert notices == [notice.partition("; --")[0] for notice in our_notices], data
    count = nnf2trace.count(formula, trace="p", format="mice+", preprocess=False).count
    done = subprocess.run([program, "f", "p"], capture_output=True, text=True)
    assert done.returncode == 0, (data, done.stderr)
    said = dict(line.split(" ", 1) for line in done.stdout.splitlines())
    assert ("lightest" in said) == (formula.weights is not None), data
    parts = [*map(Fraction, said.get("lightest", said["fewest"]).split()), 0]
    is_small = formula.variables < 10  # a stray 0 may have got into the header
    assert tuple(parts[:2]) == (brute_force_parts(formula) if is_small else (count.real, count.imag)), data
    return "the same notices" if notices else "the same question"


def test_odd_files(program):
    endings = Counter(compared(program, odd_file(seed)) for seed in range(700))
    assert len(endings) == 4 and min(endings.values()) > 50


@pytest.mark.parametrize("directive", DIRECTIVES)
def test_each_directive_with_each_odd_character(program, directive):
    for odd in "\x1a\x1f\x85\xa0\u2028\u200b":
        for line in (directive.replace(" ", odd), f"{directive[:3]}{odd}{directive[3:]}"):
            compared(program, f"p cnf 3 1\n1 2 0\n{line}\n".encode())


@pytest.mark.parametrize(
    "line, ending",
    [
        *[(line, "the same question") for line in (*PROSE, "c\x1ap show\x1a1 0", "c p show 1\x1a2\t0")],
        *[
            (line, "only we read it")
            for line in ("c p\xa0show 1 0", "c ind 1 0", "c w 1 0.3", "c p weights 1")
        ],
        *[(line, "only we read it") for line in ("c MUST MULTIPLY BY 4 0", "c wei\xadghts\xa01 2")],
        *[(line, "both refuse") for line in ("c p show +1 0", "c p show 1\u200b2 0", "\ufeffc p show 1 0")],
        ("-1 3 0", "the same notices"),
        ("c t mc\nc p show 1 0", "the same notices"),
        ("c p show 1 0\nc p weight 2 1 0\nc p weight -2 3 0", "the same notices"),
    ],
)
def test_how_each_kind_of_line_ends(program, line, ending):
    assert compared(program, f"p cnf 3 1\n1 2 0\n{line}\n".encode()) == ending


def test_a_start_that_passes_for_utf_16(program):
    assert compared(program, b"c\0 \0\np cnf 1 0\n") == "both refuse"
