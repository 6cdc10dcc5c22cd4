"""Output that appears whole or not at all."""

import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import combinations, islice
from typing import IO, Any, Protocol

from nnf2trace.core.errors import InputError
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import pipes

Output = str | os.PathLike[str] | IO[bytes] | IO[str]
Write = Callable[[bytes], object]

_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")
_COPY_BYTES = 2**20
_CHUNK_BYTES = 2**16


def discard(_: bytes) -> None:
    """Writes to nowhere."""


@contextmanager
def writing(target: Output | None, clock: Clock | None = None) -> Iterator[Write]:
    """A function that writes to a path, to `-`, to an open file, or for None to nowhere.

    A path that ends in .gz, .xz or .bz2 is compressed. The clock ends the wait for a pipe that nobody reads.
    """
    clock = clock or Clock()
    if target is None:
        yield discard
    elif not isinstance(target, str | os.PathLike):
        with _flushed(target, str(getattr(target, "name", "<stream>")), clock) as write:
            yield write
    elif target == "-":
        if sys.stdout is None:
            raise InputError("standard output is closed")
        with _flushed(getattr(sys.stdout, "buffer", sys.stdout), "<stdout>", clock) as write:
            yield write
    else:
        name = os.fspath(target)
        file = _replacing(name) if _replaceable(name) else _in_place(name, clock)
        with file as stream, _flushed(stream, name, clock) as write:
            if compressor := _compressor(name):
                yield lambda data: write(compressor.compress(data))
                write(compressor.flush())
            else:
                yield write


@contextmanager
def attempting(target: Output | None, clock: Clock) -> Iterator[Write]:
    """Like `writing`, but even a pipe gets nothing from a block that fails, so that another can follow it."""
    if target is None or _replaceable(target):
        with writing(target, clock) as write:
            yield write
        return
    import tempfile

    with reporting("a temporary file"):
        spool = tempfile.TemporaryFile()  # noqa: SIM115
    with _closing(spool, "a temporary file"):
        with _flushed(spool, "a temporary file", clock) as write:
            yield write
        spool.seek(0)
        with writing(target, clock) as write:
            while lines := spool.readlines(_COPY_BYTES):
                write(b"".join(lines))


def require_writable(target: Output | None) -> None:
    """For a file that is written after long work: raises now what opening it would raise then."""
    if isinstance(target, str | os.PathLike) and _replaceable(target):
        draft, stream = _draft(os.fspath(target))
        stream.close()
        os.unlink(draft)


def refuse_same_file(outputs: Mapping[str, object]) -> None:
    """The keys name the options."""
    for (first, one), (second, other) in combinations(outputs.items(), 2):
        if isinstance(one, str | os.PathLike) and isinstance(other, str | os.PathLike):
            same = os.path.realpath(one) == os.path.realpath(other) != os.devnull
        else:
            same = one is other is not None
        if same:
            raise InputError(f"{first} and {second} name the same file; give each its own")


@contextmanager
def reporting(name: str) -> Iterator[None]:
    """Words the system's refusals to write."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror or error}", name) from None
    except UnicodeError:
        raise InputError("cannot write this as text; open the file in binary mode", name) from None


def write_lines(lines: Iterable[str], write: Write, clock: Clock) -> None:
    rest = iter(lines)
    while batch := list(islice(rest, 4096)):
        clock.tick()
        write("\n".join([*batch, ""]).encode())


def write_chunks(pieces: Iterable[bytes | bytearray], write: Write, clock: Clock) -> None:
    """Unlike `write_lines`, for pieces that may each be long, or slow to make."""
    chunk = bytearray()
    for piece in pieces:
        clock.tick()
        chunk += piece
        if len(chunk) > _CHUNK_BYTES:
            write(bytes(chunk))
            chunk.clear()
    write(bytes(chunk))


class _Compressor(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


def _compressor(name: str) -> _Compressor | None:
    """At low levels, since the default ones are many times slower than writing a proof."""
    suffix = os.path.splitext(name)[1].lower()
    if suffix == ".gz":
        import zlib

        return zlib.compressobj(level=3, wbits=16 + zlib.MAX_WBITS)  # the 16 asks for gzip's header
    if suffix == ".xz":
        import lzma

        return lzma.LZMACompressor(preset=1)
    if suffix == ".bz2":
        import bz2

        return bz2.BZ2Compressor()
    if suffix in (".zst", ".zip", ".7z", ".lzma", ".lz4"):
        notify("this will be plain text; only .gz, .xz and .bz2 are compressed", name)
    return None


@contextmanager
def _flushed(stream: IO[Any], name: str, clock: Clock) -> Iterator[Write]:
    put: Write = stream.write
    with reporting(name):
        wants_text = _wants_text(stream)
    if wants_text:
        put = lambda data: stream.write(data.decode())  # noqa: E731
    elif isinstance(stream, io.FileIO) or (clock.deadline.is_set and pipes.can_stall(stream)):
        put = pipes.writer(stream, clock)  # a file with no buffer may take only part of a write, too

    def write(data: bytes) -> None:
        with reporting(name):
            put(data)

    yield write
    with reporting(name):
        stream.flush()


def _wants_text(stream: IO[Any]) -> bool:
    """Wrappers such as those of tempfile and codecs do not tell by their class."""
    if isinstance(stream, io.TextIOBase | io.BufferedIOBase | io.RawIOBase):
        return isinstance(stream, io.TextIOBase)
    try:
        stream.write(b"")
    except TypeError:
        return True
    return False


def _replaceable(target: Output) -> bool:
    """Devices and pipes are not, and neither is the file behind a descriptor, which may be someone's log."""
    if not isinstance(target, str | os.PathLike) or target == "-":
        return False
    name = os.fspath(target)
    if os.path.abspath(name).startswith(_DESCRIPTORS):
        return False
    return os.path.isfile(name) or os.path.isdir(name) or not os.path.exists(name)


@contextmanager
def _closing(stream: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    try:
        yield stream
        with reporting(name):
            stream.close()
    finally:
        with suppress(OSError):  # the first failure is the one to tell
            stream.close()


@contextmanager
def _in_place(name: str, clock: Clock) -> Iterator[IO[bytes]]:
    with reporting(name):
        stream = open(name, "ab", opener=pipes.opener(clock))  # noqa: SIM115
    with _closing(stream, name):
        yield stream


@contextmanager
def _replacing(name: str) -> Iterator[IO[bytes]]:
    path = os.path.realpath(name)
    draft, stream = _draft(name)
    try:
        with _closing(stream, name):
            yield stream
        with reporting(name):
            os.replace(draft, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise


def _draft(name: str) -> tuple[str, IO[bytes]]:
    """A new file beside the named one, and at no time open to more people than that."""
    path = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(path), f".{os.urandom(6).hex()}.part")
    with reporting(name):
        if os.path.isdir(path) or name.endswith(os.sep):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        try:
            old = os.stat(path)
        except FileNotFoundError:
            return draft, open(draft, "xb")
        if not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        stream = open(draft, "xb", opener=lambda file, flags: os.open(file, flags, 0o600))  # noqa: SIM115
    inherit_access(draft, old)
    return draft, stream


def inherit_access(path: str, old: os.stat_result) -> None:
    """Gives a file the owner, group and permissions of the one that it will replace, as far as we may."""
    mode = stat.S_IMODE(old.st_mode) & 0o777
    try:
        os.chown(path, -1, old.st_gid)
    except OSError:
        mode &= ~stat.S_IRWXG  # they were meant for another group
    with suppress(OSError):
        os.chmod(path, mode)
        os.chown(path, old.st_uid, -1)
