"""Threads for kernels that release the GIL, with the main thread left to watch the clock."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Self, TypeVar

from nnf2trace.model.clock import Clock

T = TypeVar("T")


class Workers:
    def __init__(self, jobs: int, clock: Clock, stop: Callable[[], None]) -> None:
        self._jobs = jobs
        self._clock = clock
        self._stop = stop
        self._pool = ThreadPoolExecutor(jobs)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure:
            self._stop()
        self._pool.shutdown(cancel_futures=True)

    def results(self, tasks: Iterable[Callable[[], T]]) -> Iterator[T]:
        """In order. Tasks are drawn only a little ahead, since each may hold a block of the file."""
        running: deque[Future[T]] = deque()
        for task in tasks:
            try:
                running.append(self._pool.submit(task))
            except RuntimeError:  # no room for another thread's stack
                raise MemoryError from None
            if len(running) > self._jobs:
                yield self._result(running.popleft())
        while running:
            yield self._result(running.popleft())

    def call(self, task: Callable[[], T]) -> T:
        return next(self.results([task]))

    def _result(self, future: Future[T]) -> T:
        while not future.done():
            wait([future], 0.05)
            self._clock.tick()
        return future.result()
