"""Input as users have it: files and pipes, compressed or not, in any common encoding."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import IO, Any

from nnf2trace.core import limits
from nnf2trace.core.errors import InputError
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import pipes
from nnf2trace.formats.native._scan import count_lines

Input = str | os.PathLike[str] | IO[bytes] | IO[str]

_BLOCK_BYTES = 2**18
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma", b"BZh": "bz2"}
_UNSUPPORTED = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Source:
    """A text that is read once, in blocks of whole lines. Blocks are bytes, with ASCII as itself."""

    def __init__(self, stream: IO[Any], name: str, clock: Clock, size: int | None = None) -> None:
        self.name = name
        self.clock = clock
        self._size = size
        self._stream = pipes.Reader(stream, clock) if pipes.can_stall(stream) else stream
        self._taken = 0
        self._ahead: list[tuple[int, bytes]] = []
        self._blocks = self._whole_lines(self._decoded(self._decompressed()))

    @property
    def done(self) -> float | None:
        return min(1, self._taken / self._size) if self._size else None

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.name, line)

    def notice(self, message: str, line: int | None = None) -> None:
        notify(message, self.name, line)

    def peek(self) -> Iterator[tuple[int, bytes]]:
        """Like `blocks`, but they will come again."""
        yield from list(self._ahead)
        for block in self._blocks:
            self._ahead.append(block)
            yield block

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        """Each block, after the number of its first line."""
        while self._ahead:
            yield self._ahead.pop(0)
        yield from self._blocks

    def again(self, given: Input) -> Input:
        """For another reader, after `peek`: the file that this was opened from, or what a pipe had and has."""
        if isinstance(given, str | os.PathLike) and given != "-" and os.path.isfile(given):
            return given
        return io.BufferedReader(_Chunks((block for _, block in self.blocks()), self.name))

    def _read(self) -> bytes:
        self.clock.tick()  # compressed data can go on and on, and unpack to nothing
        chunk: bytes | str = self._stream.read(_BLOCK_BYTES)
        self._taken += len(chunk)
        return chunk.encode(errors="replace") if isinstance(chunk, str) else chunk

    def _decompressed(self) -> Iterator[bytes]:
        head = b""
        while len(head) < 8 and (more := self._read()):
            head += more
        chunks = chain([head], iter(self._read, b""))
        for magic, archive in _UNSUPPORTED.items():
            if head.startswith(magic):
                raise self.error(
                    f"this is a {archive} file; unpack it first (gzip, xz and bzip2 need not be)"
                )
        module = next((name for magic, name in _COMPRESSIONS.items() if head.startswith(magic)), None)
        if module is None:
            yield from chunks
            return
        import lzma
        import zlib

        try:
            with __import__(module).open(io.BufferedReader(_Chunks(chunks))) as unpacked:
                yield from iter(lambda: unpacked.read(_BLOCK_BYTES), b"")
        except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
            raise self.error(f"the compressed data is damaged or cut short: {error}") from None

    def _decoded(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        head = next(chunks, b"").removeprefix(codecs.BOM_UTF8)
        encoding = _wide_encoding(head)
        if encoding is None:
            yield from chain([head], chunks)
            return
        try:
            yield from (text.encode() for text in codecs.iterdecode(chain([head], chunks), encoding))
        except UnicodeError:
            raise self.error(f"this starts as {encoding.upper()} text, but does not go on as such") from None

    def _whole_lines(self, chunks: Iterator[bytes]) -> Iterator[tuple[int, bytes]]:
        line, waiting = 1, 0
        pieces: list[bytes] = []
        after_return = False
        try:
            for chunk in chunks:
                self.clock.tick()
                # CR ends a line wherever it is, or a comment could hide a clause that an editor shows.
                after_return, chunk = chunk.endswith(b"\r"), chunk.removeprefix(b"\n" * after_return)
                if b"\r" in chunk:
                    chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                cut = chunk.rfind(b"\n") + 1
                if waiting + (chunk.find(b"\n") if cut else len(chunk)) > limits.LINE_BYTES:
                    raise self.error(f"the line is past the limit of {limits.LINE_BYTES >> 20} MiB", line)
                if cut:
                    yield line, b"".join([*pieces, memoryview(chunk)[:cut]])
                    line += count_lines(chunk)
                    pieces, waiting = [], 0
                pieces.append(chunk[cut:])
                waiting += len(chunk) - cut
        except OSError as error:
            raise self.error(f"cannot read it: {error.strerror or error}") from None
        except UnicodeError as error:
            raise self.error(f"cannot read it as text ({error}); open the file in binary mode") from None
        if waiting:
            yield line, b"".join([*pieces, b"\n"])


class _Chunks(io.RawIOBase):
    """A stream again, after its first bytes were taken to tell what it is."""

    def __init__(self, chunks: Iterator[bytes], name: str = "") -> None:
        self.name = name
        self._chunks = chunks
        self._left = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        left = self._left or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(left))
        buffer[:size], self._left = left[:size], left[size:]
        return size


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Every format starts with ASCII, so zero bytes give away UTF-16 that has no mark.
    zeros = bytes(byte == 0 for byte in head[:4])
    return {b"\0\1\0\1": "utf-16-le", b"\1\0\1\0": "utf-16-be"}.get(zeros)


def decode(comment: bytes) -> str:
    try:
        return comment.decode()
    except UnicodeDecodeError:
        return comment.decode("cp1252", errors="replace")


@contextmanager
def opened(given: Input, clock: Clock | None = None) -> Iterator[Source]:
    clock = clock or Clock()
    if not isinstance(given, str | os.PathLike):
        if not hasattr(given, "read"):
            raise InputError(f"expected a path or an open file, not {type(given).__name__}")
        yield Source(given, str(getattr(given, "name", "<stream>")), clock)
    elif given == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        yield Source(sys.stdin.buffer, "<stdin>", clock)
    else:
        with ExitStack() as stack:
            try:
                stream = stack.enter_context(open(given, "rb", opener=pipes.opener(clock)))
            except OSError as error:
                raise InputError(f"cannot read it: {error.strerror}", os.fspath(given)) from None
            yield Source(stream, os.fspath(given), clock, os.fstat(stream.fileno()).st_size)
