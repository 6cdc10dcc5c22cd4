"""A pool at work on a job's tasks. A task that is lost is run once more."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Generic, TypeVar

from nnf2trace.certifying.cluster.tasks import Future, Lost, Pool, T, pause
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.runtime.clock import Clock

Task = TypeVar("Task", bound=Hashable)

_LONG_SECONDS = 0.3


class Crew(Generic[Task, T]):
    def __init__(self, pool: Pool, submit: Callable[[Task], Future[T]], clock: Clock) -> None:
        self._pool, self._submit, self._clock = pool, submit, clock
        self._futures: dict[Task, Future[T]] = {}  # in the order in which they start
        self._started: dict[Task, float] = {}
        self._retried: set[Task] = set()
        self.loss: Lost | None = None

    @property
    def pending(self) -> int:
        return len(self._futures)

    def add(self, tasks: Iterable[Task]) -> None:
        for task in tasks:
            self._futures[task] = self._submit(task)

    def cancel(self, task: Task) -> None:
        if task in self._futures:
            self._futures.pop(task).cancel()

    def outcomes(self, help_with: Callable[[Task], object] | None = None) -> Iterator[tuple[Task, T]]:
        """In the order in which they come. A task that runs out of time has none.

        While a worker is idle, `help_with` hears of the tasks that run long, and may add or cancel some.
        """
        clock, hurried = self._clock, False
        while self._futures:
            if (task := next((task for task, own in self._futures.items() if own.done()), None)) is not None:
                yield from self._outcome(task)
                continue
            if clock.winding_up and not hurried:
                hurried = True
                self._pool.hurry()
            if help_with and not hurried:
                self._find_work(help_with)
            pause(clock)

    def _outcome(self, task: Task) -> Iterator[tuple[Task, T]]:
        try:
            with suppress(OutOfTime):
                yield task, self._futures.pop(task).result()
        except Lost as loss:
            self.loss = loss
            if task not in self._retried:
                self._retried.add(task)
                self.add([task])

    def _find_work(self, help_with: Callable[[Task], object]) -> None:
        now, size = self._clock.deadline.elapsed, self._pool.size
        for task in list(islice(self._futures, size)):
            if now - self._started.setdefault(task, now) > _LONG_SECONDS and self.pending < size:
                help_with(task)
