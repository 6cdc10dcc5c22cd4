"""What all pools have in common. A task is a module's function that takes a Clock first."""

import time
from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
_PAUSE_SECONDS = 0.005
_LOOK_SECONDS = 0.1


class Lost(Exception):
    """A task has no result, through no fault of the input. The text says why."""


class Future(Protocol[T_co]):
    def done(self) -> bool:
        """Never waits."""

    def result(self) -> T_co:
        """Once done, it never waits either. Raises what the task raised, or Lost."""

    def cancel(self) -> object:
        """Frees the task's worker. Nobody may ask for its result."""


class Pool(Protocol):
    size: int

    def submit(self, task: Callable[..., T], seconds: float, *arguments: object) -> Future[T]:
        """The task's clock has that many seconds, so that it ends even if we are killed."""

    def hurry(self) -> None:
        """Hurries the clock of every task, and of those to come. So no two machines need agree on the time."""


def run_task(
    hurried: Callable[[], bool], task: Callable[..., T], seconds: float, arguments: Sequence[object]
) -> T:
    deadline = Deadline.after(max(seconds, _PAUSE_SECONDS))
    looked, is_hurried = 0.0, hurried()

    def poll() -> bool:
        """Asking may take a trip to the scheduler."""
        nonlocal looked, is_hurried
        if not is_hurried and (elapsed := deadline.elapsed) > looked + _LOOK_SECONDS:
            looked, is_hurried = elapsed, hurried()
        return is_hurried

    try:
        return task(Clock(deadline, hurried=poll), *arguments)
    except MemoryError:
        pass  # the traceback holds on to the memory
    raise Lost("a worker ran out of memory")


def pause(clock: Clock) -> None:
    """Between two looks at the futures."""
    clock.tick()
    time.sleep(_PAUSE_SECONDS)
