import os
import re
import socket
import subprocess
import sys
import time
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings

import generate
import nnf2trace
from instances import brute_force
from nnf2trace import InputError, WrongProof, read_formula
from nnf2trace.cluster import dask_pool
from nnf2trace.proofs.mice_plus import MicePlus
from support import text, weighted_formulas

QUEENS = read_formula(text(generate.queens(7)))
HARD, HARD_COUNT = read_formula(text(generate.pigeons(12))), factorial(24) // factorial(12)


@settings(max_examples=15)
@given(weighted_formulas())
def test_cubes_add_up_to_the_weighted_count(formula):
    result = nnf2trace.certify(formula, jobs=2)
    assert (result.count, result.verified) == (brute_force(formula), True)


def test_a_fault_in_the_writer_is_caught_by_the_checker(monkeypatch):
    finish = MicePlus.finish
    monkeypatch.setattr(MicePlus, "finish", lambda self, root: finish(self, (41, 41, None)))
    with pytest.raises(WrongProof, match="the bounds should be 40 40"):
        nnf2trace.certify(QUEENS, output="proof", format="mice+")
    assert os.listdir() == []


@pytest.mark.parametrize("options", [{}, {"output": "proof"}, {"output": "proof", "jobs": 2}], ids=str)
def test_a_timeout_gives_verified_bounds(options):
    result = nnf2trace.certify(HARD, timeout=1, **options)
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


@pytest.fixture
def cluster():
    """A real scheduler and two worker processes, on loopback."""
    distributed = pytest.importorskip("distributed")
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "address.json",
    ]

    def start(*arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *common], stderr=subprocess.DEVNULL
        )

    processes = [
        start("scheduler", "--port", "0"),
        *(start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)),
    ]
    try:
        with distributed.Client(scheduler_file="address.json", timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_estimates_and_certifies_though_a_worker_is_killed(cluster):
    client, workers = cluster
    address = client.scheduler.address
    result = nnf2trace.estimate(HARD, samples=9, seed=1, easy_bound=10, preprocess=False, scheduler=address)
    assert result.samples == 9 and result.lower <= HARD_COUNT <= result.upper

    def kill_in_mid_run(progress):
        if workers[0].poll() is None and progress.stage == "certifying" and all(client.processing().values()):
            workers[0].kill()
            time.sleep(0.1)

    result = nnf2trace.certify(
        text(generate.pigeons(6, 13)), output="shards", scheduler=address, progress=kill_in_mid_run
    )
    assert workers[0].poll() is not None
    assert (result.count, result.verified) == (factorial(13) // factorial(7), True)


def test_without_a_scheduler_or_without_dask_the_error_says_what_to_do(monkeypatch):
    monkeypatch.setattr(dask_pool, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(InputError, match="start one with `dask scheduler`"):
            nnf2trace.certify(QUEENS, scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match="pip install"):
            nnf2trace.certify(QUEENS, scheduler=address)
