import io
import math
import os
import re
import signal
import time
from dataclasses import replace
from fractions import Fraction
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force
from nnf2trace import Formula, InputError, Notice, OutOfTime, WrongProof, read_formula
from nnf2trace.certifying import cubes, stream
from nnf2trace.certifying.cluster import crew
from nnf2trace.certifying.folder import occupied
from nnf2trace.checking.shards import require_partition, unproved
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.core.runtime.progress import Report
from nnf2trace.formats.manifest import Shard
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.writers.mice_plus import MicePlus
from support import CASES, seeds, text, weighted_formulas

QUEENS = read_formula(text(generate.queens(7)))
HARD, HARD_COUNT = read_formula(text(generate.pigeons(12))), factorial(24) // factorial(12)


@pytest.fixture
def patient(monkeypatch):
    """On a loaded machine, winding up may take longer than users are promised."""
    monkeypatch.setattr(Deadline, "latest", property(lambda deadline: deadline.due + 120))


@settings(max_examples=15)
@given(weighted_formulas())
def test_cubes_add_up_to_the_weighted_count(formula):
    result = nnf2trace.certify(formula, jobs=2)
    assert (result.count, result.verified) == (brute_force(formula), True)


@pytest.mark.parametrize("short", [0, math.inf], ids=["in a thread", "at the end"])
def test_a_fault_in_the_writer_is_caught_by_the_checker(monkeypatch, short):
    monkeypatch.setattr(stream, "_SHORT_BYTES", short)
    finish = MicePlus.finish
    monkeypatch.setattr(MicePlus, "finish", lambda self, _: finish(self, Interval(41, 41)))
    with pytest.raises(WrongProof, match="the bounds should be 40 40"):
        nnf2trace.certify(QUEENS, output="proof", format="mice+")
    assert os.listdir() == []


@pytest.mark.parametrize("options", [{}, {"output": "proof"}, {"output": "proof", "jobs": 2}], ids=str)
def test_a_timeout_gives_verified_bounds(options, patient):
    result = nnf2trace.certify(HARD, timeout=0.5, **options)
    assert result.verified and result.count is None and 0 < result.lower <= HARD_COUNT <= result.upper
    if options:
        assert nnf2trace.check(HARD, "proof") == result


def test_a_run_carries_on_from_the_shards_that_check():
    assert nnf2trace.certify(QUEENS, output="shards", jobs=2).count == 40
    lost, damaged, *kept = sorted(Path("shards").glob("shard-*"))
    lost.unlink()
    damaged.write_text(damaged.read_text()[:-9])
    before = [path.stat().st_ino for path in kept]
    assert nnf2trace.certify(QUEENS, output="shards", jobs=2).count == 40
    assert [path.stat().st_ino for path in kept] == before
    assert nnf2trace.check(QUEENS, "shards", plain=True).count == 40
    with pytest.raises(InputError, match="another formula"):
        nnf2trace.certify(HARD, output="shards", jobs=2)


@pytest.mark.parametrize(
    "change, condition",
    [
        (lambda lines: lines[:-1], "S-3"),
        (lambda lines: [*lines, lines[-1]], "S-2"),
        (lambda lines: [*lines[:-1], re.sub(r" -?\d+ 0$", " 0", lines[-1])], "S-2"),
        (lambda lines: [*lines[:-1], re.sub(r"( -?\d+) 0$", r"\1\1 0", lines[-1])], "S-1"),
        (lambda lines: ["p shards 1 abc", *lines[1:]], "S-0"),
    ],
    ids=["missing", "repeated", "overlapping", "no cube", "another formula"],
)
def test_a_manifest_that_is_no_partition(change, condition):
    nnf2trace.certify(QUEENS, output="shards", jobs=2)
    manifest = Path("shards/manifest")
    manifest.write_text("\n".join(change(manifest.read_text().splitlines())))
    with pytest.raises(WrongProof) as raised:
        nnf2trace.check(QUEENS, "shards")
    assert raised.value.condition == condition


def bounds(result):
    return result.lower, result.upper


def after_ticks(monkeypatch, ticks):
    """Each cube winds up after so many ticks of its search, however fast the machine is."""

    def counting(plan, closing, clock, *_):
        stages = []
        report = Report(lambda progress: stages.append(progress.stage))
        report.due = math.inf

        def is_over():
            report.send(math.inf)
            return stages.count("searching") > ticks

        if os.getpid() == parent:
            return clock
        return Clock(clock.deadline.until(math.inf, wind_up=10**6), report, is_over)

    parent = os.getpid()
    monkeypatch.setattr(cubes, "closing_in_time", counting)


def test_a_shorter_run_keeps_the_better_shards_and_a_longer_one_replaces_them(monkeypatch):
    results, files = [], []
    for ticks in (2, 0, 4):
        after_ticks(monkeypatch, ticks)
        results.append(nnf2trace.certify(HARD, output="shards", jobs=2))
        files.append({path.name: path.read_bytes() for path in Path("shards").iterdir()})
        assert nnf2trace.check(HARD, "shards") == results[-1]
    first, shorter, longer = results
    assert shorter == first and files[1] == files[0]
    assert first.lower < longer.lower <= HARD_COUNT <= longer.upper <= first.upper


def test_shards_that_there_is_no_time_to_check_stay_as_they_are(monkeypatch):
    monkeypatch.setattr(Deadline, "latest", property(lambda deadline: deadline.due))
    nnf2trace.certify(QUEENS, output="shards", jobs=2)
    monkeypatch.setattr(cubes, "_recheck", lambda *_: time.sleep(600))
    with pytest.warns(Notice, match="left as they were"):
        result = nnf2trace.certify(QUEENS, output="shards", jobs=2, timeout=1)
    assert bounds(result) == (0, 2**49) and nnf2trace.check(QUEENS, "shards").count == 40


def test_a_shard_of_a_later_release_is_not_destroyed():
    nnf2trace.certify(QUEENS, output="shards", jobs=2)
    Path("shards/shard-1.proof").write_text(later := "p mice+ 99 49 1\n")
    with pytest.warns(Notice, match="upgrade nnf2trace; moved it"):
        assert nnf2trace.certify(QUEENS, output="shards").count == 40
    assert Path("shards/shard-1.proof.rejected").read_text() == later


def rename_shard(name):
    manifest = Path("shards/manifest")
    manifest.write_text(manifest.read_text().replace("shard-1.proof", name))


def relink(name, target):
    os.unlink(name)
    os.symlink(target, name)


@pytest.mark.parametrize(
    "tamper, cause",
    [
        (lambda: relink("shards/shard-1.proof", "../thesis"), "symbolic link"),
        (lambda: relink("shards/shard-1.proof", "../new"), "symbolic link"),
        (lambda: relink("shards/manifest", "../new"), "symbolic link"),
        (lambda: rename_shard("pipe") or os.mkfifo("shards/pipe"), "no regular file"),
        (lambda: rename_shard("manifest"), "the manifest's own name"),
        (lambda: rename_shard("MANIFEST"), "the manifest's own name"),
        (lambda: rename_shard("../thesis"), "plain file name"),
        (lambda: rename_shard("shard-2.proof"), "two cubes have the file"),
        (lambda: rename_shard("notes") or Path("shards/notes").write_text("mine"), "move it away"),
    ],
)
def test_a_strangers_folder_changes_no_file(tamper, cause):
    def files():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    Path("thesis").write_text("mine")
    nnf2trace.certify(QUEENS, output="shards", jobs=2)
    tamper()
    before = files()
    with pytest.raises(InputError, match=cause):
        nnf2trace.certify(QUEENS, output="shards", jobs=2)
    assert files() == before


def test_check_does_not_wait_on_a_shard_that_is_a_pipe():
    nnf2trace.certify(QUEENS, output="shards", jobs=2)
    rename_shard("pipe")
    os.mkfifo("shards/pipe")
    with pytest.raises(InputError, match="no regular file"):
        nnf2trace.check(QUEENS, "shards")


def test_one_run_at_a_time_has_a_folder():
    with (
        occupied("shards", Clock()),
        pytest.warns(Notice, match="waiting for another run"),
        pytest.raises(OutOfTime),
    ):
        nnf2trace.certify(QUEENS, output="shards", timeout=0.1)


def dying(monkeypatch, times):
    """The worker of the cube that places no queen is killed that many times."""
    conquer = cubes.conquer
    monkeypatch.setattr(crew, "_LONG_SECONDS", math.inf)  # or its parts might die in its place

    def die_or_conquer(clock, question, *rest):
        if max(question.assumed) < 0 and (deaths := len(list(Path().glob("death-*")))) < times:
            Path(f"death-{deaths}").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return conquer(clock, question, *rest)

    monkeypatch.setattr(cubes, "conquer", die_or_conquer)


def test_a_lost_cube_is_run_again(monkeypatch):
    dying(monkeypatch, 1)
    with pytest.warns(Notice, match="killed.*run again"):
        assert nnf2trace.certify(QUEENS, output="shards", jobs=2).count == 40


@pytest.mark.parametrize("format", ["mice+", "cpog"])
def test_a_cube_that_is_lost_again_is_bounded(monkeypatch, format):
    dying(monkeypatch, 2)
    with pytest.warns(Notice) as notices:
        result = nnf2trace.certify(QUEENS, output="shards", jobs=2, format=format)
    assert "only bounded" in str(notices[0].message)
    assert result.verified and 0 < result.lower <= 40 < result.upper
    assert nnf2trace.certify(QUEENS, output="shards", format=format).count == 40


@given(weighted_formulas(negative=False), seeds)
def test_a_cube_with_no_proof_is_bounded_by_all_of_its_assignments(formula, seed):
    cube = tuple(x if seed >> x & 1 else -x for x in range(1, min(formula.variables, seed % 4) + 1))
    for each in (formula, replace(formula, weights=None)):
        assert bounds(unproved(each, [cube])) == (0, brute_force(replace(each, clauses=[(x,) for x in cube])))


@pytest.mark.parametrize("options", [{}, {"output": "proof"}, {"jobs": 2}], ids=str)
def test_negative_weights_allow_no_bounds_so_a_timeout_is_no_answer(options):
    with pytest.raises(OutOfTime, match=r"after 0\.2 s"):
        nnf2trace.certify(replace(HARD, weights={1: Fraction(-1)}), timeout=0.2, **options)
    assert os.listdir() == []


def test_a_stream_gets_the_proof_of_bounds_and_nothing_of_the_attempt_before_it(patient):
    proof = io.BytesIO()
    result = nnf2trace.certify(HARD, output=proof, timeout=0.3)
    assert nnf2trace.check(HARD, io.BytesIO(proof.getvalue())) == result


def test_cubes_may_not_split_on_a_hidden_variable():
    """Else each half would count both values of x1, for 4 projected models of 2."""
    halves = [Shard("low", (-2,)), Shard("high", (2,))]
    require_partition(Formula(2, [], shown=frozenset({2})), halves, Clock())
    with pytest.raises(WrongProof, match="S-1"):
        require_partition(Formula(2, [], shown=frozenset({1})), halves, Clock())


def test_a_weighted_timeout_gives_verified_bounds(patient):
    formula = CASES / "reported/weighted-timeout.cnf"
    result = nnf2trace.certify(formula, output="proof", format="mice+", timeout=1)
    assert result.verified and result.weighted and 0 < result.lower < result.upper
    assert nnf2trace.check(formula, "proof") == result
