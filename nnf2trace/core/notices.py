"""Notices: each is a warning, and is also kept for the result of the call that it came up in."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from nnf2trace.core.errors import Notice, locate

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep
_listeners: ContextVar[tuple[list[str], ...]] = ContextVar("listeners", default=())


def notify(message: str | Notice, file: str | None = None, line: int | None = None) -> None:
    notice = message if isinstance(message, Notice) else Notice(locate(message, file, line))
    for heard in _listeners.get():
        heard.append(str(notice))
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):  # the warning names the user's line
        level, frame = level + 1, frame.f_back
    warnings.warn(notice, stacklevel=level)  # noqa: TID251


@contextmanager
def listening() -> Iterator[list[str]]:
    """The notices of this thread, until the block ends."""
    heard: list[str] = []
    token = _listeners.set((*_listeners.get(), heard))
    try:
        yield heard
    finally:
        _listeners.reset(token)
