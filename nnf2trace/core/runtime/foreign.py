"""Calls into libraries that release the GIL but know nothing of our clock."""

from collections.abc import Callable
from typing import TypeVar

from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock

T = TypeVar("T")


def awaited(call: Callable[[], T], clock: Clock) -> T:
    """What `call` returns or raises. At a timeout or Ctrl-C it is left to end by itself."""
    from threading import Thread

    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)

    thread = Thread(target=run, daemon=True)
    try:
        thread.start()
    except RuntimeError:  # there is no room for its stack
        raise MemoryError from None
    while thread.is_alive():
        thread.join(POLL_SECONDS)
        clock.tick()
    if errors:
        raise errors[0]
    return results[0]
