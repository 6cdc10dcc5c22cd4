"""A weighted, projected formula with names has one answer, however it is saved."""

import gzip
import subprocess
from fractions import Fraction
from pathlib import Path
from unicodedata import normalize

import pytest

import nnf2trace

LAMP = """c t pwmc
c 1 Motor
c 2 Front light
c 3 Größe bool
c -3 klein
p cnf 4 3
c p show 1 2 3 0
c p weight 1 0.25 0
c p weight -1 2 0
c p weight 3 1/3 0
c p weight -3 5e0 0
1 2 4 0
-4 3 0
-1 -2 0
"""
# With 3, all of Motor and Front light but both; without it, just one of them.
COUNT = Fraction(1, 3) * (2 + 2 + Fraction(1, 4)) + 5 * (2 + Fraction(1, 4))


def in_comments(old, new):
    return "".join(
        line.replace(old, new) if line[0] == "c" else line for line in LAMP.splitlines(keepends=True)
    )


# Each with whether the program reads it by itself.
VARIANTS = {
    "plain": (LAMP.encode(), True),
    "cp1252": (LAMP.encode("cp1252"), True),
    "accents apart": (normalize("NFD", LAMP).encode(), True),
    "crlf and end of file": (LAMP.replace("\n", "\r\n").encode() + b"\x1a", True),
    "cr": (LAMP.replace("\n", "\r").encode(), True),
    "tabs and spaces": (LAMP.replace(" ", " \t").replace("\n", " \n\n").rstrip().encode(), True),
    "0x1A": (in_comments(" ", "\x1a").encode(), True),
    "no-break spaces": (in_comments(" ", "\xa0").encode(), False),
    "no-break spaces in cp1252": (in_comments(" ", "\xa0").encode("cp1252"), False),
    "wide spaces": (in_comments(" ", "\u3000").encode(), False),
    "bom": (LAMP.encode("utf-8-sig"), False),
    "utf-16": (LAMP.encode("utf-16"), False),
    "utf-16 with no mark": (LAMP.encode("utf-16-le"), False),
    "gzip": (gzip.compress(LAMP.encode()), False),
}


@pytest.mark.parametrize("name", VARIANTS)
@pytest.mark.filterwarnings("error")
def test_our_answer(name):
    Path("f").write_bytes(VARIANTS[name][0])
    assert nnf2trace.certify("f").count == COUNT
    assert nnf2trace.certify("f", assume="klein,-Front light").count == Fraction(5, 4)
    assert nnf2trace.certify("f", assume="-Motor", show="Größe,Front light").count == 5 + Fraction(2, 3)


@pytest.mark.parametrize("name", VARIANTS)
def test_the_programs_answer(program, name):
    data, is_read = VARIANTS[name]
    Path("f").write_bytes(data)
    assert nnf2trace.certify("f", output="proof", formal=True).count == COUNT
    done = subprocess.run([program, "f", "proof"], capture_output=True, text=True)
    if is_read:
        assert done.stdout.endswith(f"lightest {COUNT}\nheaviest {COUNT}\n") and not done.stderr
    else:
        assert (done.returncode, done.stdout) == (2, "") and "not plain ASCII" in done.stderr
