"""Processes on this machine, or the workers of a Dask scheduler, behind one interface.

A task is a module's function that takes a Clock first. Its clock runs out when the pool is stopped.
"""

import multiprocessing
import os
import signal
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import Any, Protocol, TypeVar

from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.errors import Notice, OutOfMemory, OutOfTime

Key = TypeVar("Key")
_POLL_SECONDS = 0.01


class Future(Protocol):
    def done(self) -> bool: ...
    def result(self) -> Any: ...


class Pool(Protocol):
    size: int

    def submit(self, task: Callable[..., Any], *arguments: object) -> Future: ...
    def stop(self) -> None: ...


def run_task(stopped: Callable[[], bool], task: Callable[..., Any], arguments: Sequence[object]) -> Any:
    def poll(_: object) -> None:
        if stopped():
            raise OutOfTime("the job was stopped")

    return task(Clock(progress=poll), *arguments)


def finished(futures: Mapping[Key, Future], clock: Clock) -> Iterator[Key]:
    """The key of each future, as it finishes."""
    waiting = dict.fromkeys(futures)
    while waiting:
        clock.tick()
        time.sleep(_POLL_SECONDS)
        for key in [key for key in waiting if futures[key].done()]:
            del waiting[key]
            yield key


_stop: Any = None  # in a worker process: the pool's flag


def _start_worker(stop: object, parent: int) -> None:
    global _stop
    _stop = stop
    warnings.simplefilter("ignore", Notice)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)  # the parent decides what an interruption means

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    Thread(target=follow_parent, daemon=True).start()


def _run_here(task: Callable[..., Any], arguments: Sequence[object]) -> Any:
    return run_task(lambda: bool(_stop.value), task, arguments)


class _Processes:
    def __init__(self, size: int) -> None:
        # Unlike spawning, forking does not run the caller's script again.
        context = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
        self.size = size
        self._stop = context.RawValue("b", 0)
        self._executor = ProcessPoolExecutor(size, context, _start_worker, (self._stop, os.getpid()))

    def submit(self, task: Callable[..., Any], *arguments: object) -> Future:
        return self._executor.submit(_run_here, task, arguments)

    def stop(self) -> None:
        self._stop.value = 1

    def close(self) -> None:
        for process in list(self._executor._processes.values()):
            process.kill()
        self._executor.shutdown(cancel_futures=True)


@contextmanager
def workers(jobs: int, scheduler: str | None) -> Iterator[Pool]:
    if scheduler is not None:
        from nnf2trace.cluster import dask_pool

        with dask_pool.connected(scheduler) as cluster:
            yield cluster
        return
    pool = _Processes(jobs)
    try:
        yield pool
    except BrokenExecutor:
        raise OutOfMemory(
            "a worker process was killed, most likely for lack of memory; try fewer --jobs"
        ) from None
    finally:
        pool.close()
