"""Pipes, terminals and sockets, whose other end may keep us waiting past the timeout."""

import errno
import io
import os
import stat
import time
from collections.abc import Callable
from typing import IO, Any

from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock


def can_stall(stream: object) -> bool:
    """Of the system's own files only: a wrapper that unpacks or decrypts may hold all that is still to come."""
    binary = getattr(stream, "buffer", stream)
    raw = getattr(binary, "raw", binary)
    return isinstance(raw, io.FileIO) and not raw.closed and not raw.seekable()


def opener(clock: Clock) -> Callable[[str, int], int]:
    """For `open`, which would otherwise wait for the other end of a named pipe with no eye on the clock."""

    def open_file(path: str, flags: int) -> int:
        if not stat.S_ISFIFO(os.stat(path).st_mode):
            return os.open(path, flags)
        while True:
            try:
                descriptor = os.open(path, flags | os.O_NONBLOCK)
            except OSError as error:
                if error.errno != errno.ENXIO:  # there is no reader yet
                    raise
                clock.tick()
                time.sleep(POLL_SECONDS)
            else:
                os.set_blocking(descriptor, True)
                return descriptor

    return open_file


def _waiter(stream: IO[Any], clock: Clock, to_write: bool) -> Callable[[], None]:
    import select

    poll = select.poll()
    poll.register(stream, select.POLLOUT if to_write else select.POLLIN)

    def wait() -> None:
        while not poll.poll(1000 * POLL_SECONDS):
            clock.tick()

    return wait


class Reader:
    def __init__(self, stream: IO[Any], clock: Clock) -> None:
        self._read = getattr(stream, "read1", stream.read)
        self._wait = _waiter(stream, clock, to_write=False)
        self._clock = clock
        self._ended = False  # a terminal says so only once

    def read(self, size: int) -> bytes:
        pieces = []
        while size > 0 and not self._ended:
            self._wait()
            self._clock.tick()
            piece = self._read(size)
            pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
            size -= len(piece)
            self._ended = not piece
        return b"".join(pieces)


def writer(stream: IO[Any], clock: Clock) -> Callable[[bytes], None]:
    """It goes past the stream's buffer, in pieces that a pipe with any room at all takes without blocking."""
    from select import PIPE_BUF

    wait = _waiter(stream, clock, to_write=True)
    descriptor = stream.fileno()

    def write(data: bytes) -> None:
        stream.flush()
        rest = memoryview(data)
        while rest:
            wait()
            rest = rest[os.write(descriptor, rest[:PIPE_BUF]) :]

    return write
