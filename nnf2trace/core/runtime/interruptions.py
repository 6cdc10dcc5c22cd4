"""Ctrl-C and its like, in work that is about to give an answer."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread

INTERRUPTIONS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@contextmanager
def holding(*, unless: bool) -> Iterator[list[int]]:
    """The first interruption in the block is only added to the list. A second one acts as always."""
    held: list[int] = []
    numbers = () if unless or current_thread() is not main_thread() else INTERRUPTIONS
    handlers = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}

    def restore() -> None:
        for number, handler in handlers.items():
            signal.signal(number, handler)

    def hold(number: int, _: object) -> None:
        held.append(number)
        restore()

    try:
        for number in handlers:
            signal.signal(number, hold)
        yield held
    finally:
        restore()
