"""A saved run is trusted for its numbers, so damage must not pass."""

import gzip
import re
from math import perm
from pathlib import Path
from random import Random

import pytest

import generate
import nnf2trace
from nnf2trace import InputError, Notice, read_formula
from support import SECOND_RELEASE, resealed, text

PIGEONS, COUNT = read_formula(text(generate.pigeons(5))), perm(10, 5)
QUICK = {"samples": 3, "seed": 1, "easy_bound": 4}


@pytest.fixture
def saved():
    nnf2trace.estimate(PIGEONS, save="run", **QUICK)
    return Path("run").read_text()


def with_bounds(run, lower, upper):
    return re.sub(r"(?m)^bounds .*", f"bounds {lower} {upper}", run)


@pytest.mark.parametrize(
    "use",
    [
        lambda run: nnf2trace.estimate(PIGEONS, resume=run, **QUICK),
        lambda run: nnf2trace.certify(PIGEONS, run),
        nnf2trace.stats,
        nnf2trace.dot,
    ],
)
def test_changed_bounds_are_refused_wherever_the_run_is_read(use, saved):
    with pytest.raises(InputError, match="checksum does not match") as raised:
        use(text(with_bounds(saved, 100000, 100000)))
    assert raised.value.line == len(saved.splitlines())


def test_no_changed_digit_and_no_lost_line_passes(saved):
    random, lines = Random(1), saved.splitlines()
    digits = [found.start() for found in re.finditer(r"\d", saved)]
    changed = [
        saved[:at] + str((int(saved[at]) + 1) % 10) + saved[at + 1 :] for at in random.sample(digits, 150)
    ]
    lost = ["\n".join(lines[:at] + lines[at + 1 :]) for at in [*range(8), len(lines) - 1]]
    for damaged in changed + lost:
        with pytest.raises(InputError, match=r"damaged|expected|upgrade|not written by"):
            nnf2trace.estimate(PIGEONS, resume=text(damaged), **QUICK)


def test_the_checksum_holds_however_the_run_is_saved(saved):
    resaved = ("c a note\n" + saved.replace(" ", " \t") + "\n").replace("\n", "\r\n")
    Path("run").write_bytes(gzip.compress(resaved.encode("utf-16")))
    assert nnf2trace.estimate(PIGEONS, resume="run", **QUICK).samples == 6


@pytest.mark.parametrize("bounds", [(9, 8), (-1, 10**9), (2**60, 2**61), (0, 1)])
def test_bounds_that_cross_are_an_error_whatever_the_checksum_says(bounds, saved):
    with pytest.raises(InputError, match=r"bounds cross.*damaged"):
        nnf2trace.estimate(PIGEONS, resume=text(resealed(with_bounds(saved, *bounds))), **QUICK)


def test_no_number_contradicts_the_proof(saved):
    found = nnf2trace.estimate(PIGEONS, resume=text(saved), trace="trace", **QUICK)
    outcomes = set()
    for stated in (found.lower - 1, COUNT // 100, COUNT + 1, found.upper + 1, 2**49):
        forged = text(resealed(with_bounds(saved, stated, stated)))
        try:
            run = nnf2trace.estimate(PIGEONS, resume=forged, trace="trace", **QUICK)
        except InputError as error:
            outcomes.add("refused")
            assert "bounds cross" in error.message
            continue
        outcomes.add("answered")
        proved = nnf2trace.check(PIGEONS, "trace")
        assert (run.lower, run.upper, run.count) == (proved.lower, proved.upper, proved.count)
        assert all(proved.lower <= x <= proved.upper for x in (run.best, run.probable_lower, *run.interval))
    assert outcomes == {"refused", "answered"}


def test_a_run_from_before_checksums_gives_no_exact_count_on_trust():
    old = with_bounds((SECOND_RELEASE / "gated.pccdd").read_text(), 100000, 100000)
    with pytest.warns(Notice, match="no checksum, so the exact count"):
        run = nnf2trace.estimate(SECOND_RELEASE / "gated.cnf", resume=text(old), samples=1)
    assert run.lower <= perm(20, 10) <= run.upper
