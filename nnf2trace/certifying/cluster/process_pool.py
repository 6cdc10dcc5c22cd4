"""A process for each task, so that one that is killed takes no other with it, as it would in concurrent.futures."""

import mmap
import multiprocessing
import os
import signal
import time
import warnings
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from threading import Thread
from typing import Any, Generic

from nnf2trace.certifying.cluster.tasks import Future, Lost, T, run_task
from nnf2trace.core.errors import Notice
from nnf2trace.core.runtime.interruptions import INTERRUPTIONS

_FORK = multiprocessing.get_context("fork")  # unlike spawning, it does not run the caller's script again


def _serve(call: Callable[[], object], results: Connection, parent: int) -> None:
    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    warnings.simplefilter("ignore", Notice)
    try:
        Thread(target=follow_parent, daemon=True).start()
        try:
            results.send((call(), None))
        except Exception as error:
            results.send((None, error))
    finally:
        os._exit(0)  # and flush no buffer that the parent has too


class _Process(Generic[T]):
    def __init__(self, call: Callable[[], T], advance: Callable[[], None]) -> None:
        self._call = call
        self._advance = advance
        self._outcome: tuple[T, Exception | None] | None = None
        self.has_started = False

    def start(self) -> None:
        self._results, far_end = _FORK.Pipe(duplex=False)
        self._process = _FORK.Process(target=_serve, args=(self._call, far_end, os.getpid()))
        with far_end:
            self._process.start()
        self.has_started = True

    def collect(self) -> bool:
        """Whether the task has ended."""
        if not self.has_ended and self._results.poll():
            with suppress(EOFError, OSError):
                self._outcome = self._results.recv()
            self.end("a worker process was killed, perhaps for lack of memory")
        return self.has_ended

    def end(self, reason: str) -> None:
        self._process.kill()
        self._process.join()
        self._results.close()
        self.lose(reason)

    def cancel(self) -> None:
        if self.has_started and not self.has_ended:
            self.end("it was cancelled")
        self.lose("it was cancelled")

    def lose(self, reason: str) -> None:
        nothing: Any = None
        self._outcome = self._outcome or (nothing, Lost(reason))

    @property
    def has_ended(self) -> bool:
        return self._outcome is not None

    def done(self) -> bool:
        if not self.has_ended:
            self._advance()
        return self.has_ended

    def result(self) -> T:
        assert self._outcome is not None
        value, error = self._outcome
        if error:
            raise error
        return value


class ProcessPool:
    """It has no thread of its own, which would make forking unsafe. Asking a future moves all of them on."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._hurried = mmap.mmap(-1, 1)  # RawValue needs a file, and so room on a disk
        self._waiting: deque[_Process[Any]] = deque()
        self._running: list[_Process[Any]] = []
        self._next_look = 0.0

    def submit(self, task: Callable[..., T], seconds: float, *arguments: object) -> Future[T]:
        call = partial(run_task, lambda: bool(self._hurried[0]), task, seconds, arguments)
        future = _Process(call, self._advance)
        self._waiting.append(future)
        self._start_waiting()
        return future

    def hurry(self) -> None:
        self._hurried[0] = 1

    def close(self) -> None:
        for process in self._running:
            process.cancel()

    def _advance(self) -> None:
        if time.monotonic() >= self._next_look:  # or asking each of n futures would take n^2 system calls
            self._running = [process for process in self._running if not process.collect()]
            self._start_waiting()
            self._next_look = time.monotonic() + 0.002

    def _start_waiting(self) -> None:
        while self._waiting and len(self._running) < self.size:
            if (process := self._waiting.popleft()).has_ended:
                continue
            # They stay blocked in the child: the parent decides what an interruption means.
            blocked = signal.pthread_sigmask(signal.SIG_BLOCK, INTERRUPTIONS)
            try:
                process.start()
                self._running.append(process)
            except OSError as error:
                process.lose(f"a worker process could not start ({error.strerror})")
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
