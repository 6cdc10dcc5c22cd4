"""Threads for native code that releases the GIL, with the calling thread left to watch the clock.

concurrent.futures would do, but importing it takes a tenth of a small check.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Self, TypeVar

from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock

T = TypeVar("T")


class Workers:
    def __init__(self, jobs: int, clock: Clock, stop: Callable[[], None]) -> None:
        self._jobs = jobs
        self._clock = clock
        self._stop = stop
        self._threads: list[Thread] = []
        self._tasks: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self._outcomes: SimpleQueue[Any] = SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure:
            self._stop()
        for _thread in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()

    def _serve(self) -> None:
        for task in iter(self._tasks.get, None):
            try:
                self._outcomes.put(task())
            except Exception as error:
                self._outcomes.put(error)

    def results(self, tasks: Iterable[Callable[[], T]]) -> list[T]:
        """In any order. Tasks are drawn only a little ahead, since each may hold a block of the file."""
        results: list[T] = []
        given = 0
        for given, task in enumerate(tasks, 1):
            if len(self._threads) < min(given, self._jobs):
                self._start_thread()
            self._tasks.put(task)
            if given - len(results) > 2 * self._jobs:
                results.append(self._next())
        return results + [self._next() for _ in range(given - len(results))]

    def call(self, task: Callable[[], T]) -> T:
        return self.results([task])[0]

    def _start_thread(self) -> None:
        try:
            (thread := Thread(target=self._serve, daemon=True)).start()
            self._threads.append(thread)
        except RuntimeError:  # no room for another stack
            if not self._threads:
                raise MemoryError from None

    def _next(self) -> Any:
        while True:
            self._clock.tick()
            with suppress(Empty):
                outcome = self._outcomes.get(timeout=POLL_SECONDS)
                if isinstance(outcome, Exception):
                    raise outcome
                return outcome
