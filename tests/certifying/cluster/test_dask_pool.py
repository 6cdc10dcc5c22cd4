import socket
import sys
from math import factorial
from pathlib import Path

import pytest

import generate
import nnf2trace
from long_jobs import dask_cluster
from nnf2trace import InputError, Notice, read_formula
from nnf2trace.certifying.cluster import dask_pool
from support import text

distributed = pytest.importorskip("distributed")
HARD, HARD_COUNT = read_formula(text(generate.pigeons(12))), factorial(24) // factorial(12)


def when_busy(cluster, action):
    """A progress report that acts once, when all workers have a task."""
    client = distributed.Client(cluster.address, set_as_default=False)

    def report(progress):
        if (
            client.status == "running"
            and progress.stage == "certifying"
            and all(client.processing().values())
        ):
            client.close()
            action()

    return report


def test_a_cluster_that_loses_one_worker_then_the_other_and_then_its_scheduler(put_forward, monkeypatch):
    """One story, since a cluster takes seconds to start."""
    with dask_cluster(Path.cwd(), 2) as cluster:
        there = {"scheduler": cluster.address}
        result = nnf2trace.estimate(HARD, samples=9, seed=1, easy_bound=10, preprocess=False, **there)
        assert result.samples == 9 and result.lower <= HARD_COUNT <= result.upper

        first, second = cluster.workers
        formula = text(generate.pigeons(6, 12))
        result = nnf2trace.certify(formula, output="done", progress=when_busy(cluster, first.kill), **there)
        assert first.poll() is not None
        assert (result.count, result.verified) == (factorial(12) // factorial(6), True)

        def kill_and_run_out_of_time():
            second.kill()
            put_forward(10_200)

        progress = when_busy(cluster, kill_and_run_out_of_time)
        result = nnf2trace.certify(HARD, output="shards", timeout=10_000, progress=progress, **there)
        assert result.verified and 0 < result.lower <= HARD_COUNT <= result.upper
        assert nnf2trace.check(HARD, "shards") == result

        monkeypatch.setattr(dask_pool, "_WORKER_SECONDS", 0.1)
        with pytest.raises(InputError, match="no workers; start some"):
            nnf2trace.certify(HARD, **there)

        def run_out_of_time(progress):
            if "samples" in progress.note:
                put_forward(10_000)

        with pytest.warns(Notice) as notices:
            result = nnf2trace.estimate(HARD, timeout=10_000, easy_bound=9, progress=run_out_of_time, **there)
        assert result.samples and result.lower <= HARD_COUNT <= result.upper
        said = [str(notice.message) for notice in notices if "far too low" not in str(notice.message)]
        assert "no workers" in said[0] and "from 1 of 2" in said[-1]

        def kill_scheduler(progress):
            if progress.stage == "certifying":
                cluster.scheduler.kill()

        with pytest.warns(Notice) as notices:
            result = nnf2trace.certify(HARD, timeout=10_000, progress=kill_scheduler, **there)
        assert result.lower <= HARD_COUNT <= result.upper and "lost the scheduler" in str(notices[-1].message)


@pytest.mark.parametrize("listens", [False, True], ids=["refused", "silent"])
def test_without_a_scheduler_the_error_says_what_to_do(monkeypatch, listens):
    monkeypatch.setattr(dask_pool, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        if listens:
            unanswered.listen()
        with pytest.raises(InputError, match="start one with `dask scheduler`"):
            nnf2trace.certify(HARD, scheduler=f"tcp://127.0.0.1:{unanswered.getsockname()[1]}")


def test_without_dask_the_error_says_what_to_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install"):
        nnf2trace.certify(HARD, scheduler="tcp://127.0.0.1:1")
