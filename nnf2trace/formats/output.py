"""Output that appears whole or not at all."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import IO, Any

from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.errors import InputError

Output = str | os.PathLike[str] | IO[bytes] | IO[str]
Write = Callable[[bytes], object]


@contextmanager
def writing(target: Output | None) -> Iterator[Write]:
    """A function that writes to a path, to `-`, to an open file, or for None to nowhere."""
    if target is None:
        yield len
    elif not isinstance(target, str | os.PathLike):
        with _flushed(target, str(getattr(target, "name", "<stream>"))) as write:
            yield write
    elif target == "-":
        if sys.stdout is None:
            raise InputError("standard output is closed")
        with _flushed(getattr(sys.stdout, "buffer", sys.stdout), "<stdout>") as write:
            yield write
    else:
        name = os.fspath(target)
        with _replacing(name) as stream, _flushed(stream, name) as write:
            yield write


@contextmanager
def reporting(name: str) -> Iterator[None]:
    """Words the system's refusals to write."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror or error}", name) from None


@contextmanager
def _flushed(stream: IO[Any], name: str) -> Iterator[Write]:
    wants_text = isinstance(stream, io.TextIOBase)

    def write(data: bytes) -> None:
        with reporting(name):
            stream.write(data.decode() if wants_text else data)

    yield write
    with reporting(name):
        stream.flush()


@contextmanager
def _replacing(name: str) -> Iterator[IO[bytes]]:
    in_place = os.path.exists(name) and not os.path.isfile(name)  # a device or a pipe
    path = name if in_place else os.path.realpath(name)
    draft = path if in_place else os.path.join(os.path.dirname(path), f".{os.urandom(6).hex()}.part")
    with reporting(name):
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise PermissionError("Permission denied")
        stream = open(draft, "wb")  # noqa: SIM115
    try:
        yield stream
        with reporting(name):
            stream.close()
            if not in_place:
                os.replace(draft, path)
    except BaseException:
        with suppress(OSError):
            stream.close()
        if not in_place:
            with suppress(OSError):
                os.unlink(draft)
        raise


def write_lines(lines: Iterable[str], write: Write, clock: Clock) -> None:
    rest = iter(lines)
    while batch := list(islice(rest, 4096)):
        clock.tick()
        write("\n".join([*batch, ""]).encode())
