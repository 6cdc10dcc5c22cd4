"""A DAG's text before it goes to its output: its header is known last, and it may have to be checked first."""

import io
from contextlib import suppress
from typing import IO

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import dags
from nnf2trace.formats.output import Write, reporting
from nnf2trace.formats.source import Source

_HEADER_BYTES = 128
_HELD_BYTES = 2**22  # a longer text goes to a temporary file
_COPY_BYTES = 2**20
_PLACE = "a temporary file"


class Draft:
    """Its file has no name, so nothing is left of it, however the process ends."""

    def __init__(self) -> None:
        self._file: IO[bytes] = io.BytesIO()
        self._start = self._file.write(bytes(_HEADER_BYTES))
        self.size = 0

    def __del__(self) -> None:
        with suppress(OSError):
            self._file.close()

    def write(self, chunk: bytes) -> None:
        self.size += len(chunk)
        with reporting(_PLACE):
            if self.size > _HELD_BYTES and isinstance(held := self._file, io.BytesIO):
                import tempfile

                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                self._file.write(held.getvalue())
            self._file.write(chunk)

    def finish(self, header: bytes) -> None:
        """Puts the header in front of all that was written."""
        self.size += len(header)
        self._start -= len(header)
        with reporting(_PLACE):
            self._file.seek(self._start)
            self._file.write(header)
            self._file.flush()

    def dag(self, clock: Clock) -> Dag:
        """What the ordinary reader finds in the text."""
        self._file.seek(self._start)
        source = Source(self._file, "<compiled>", clock, self.size)
        with clock.stage("reading back", lambda: source.done):
            return dags.read(source)

    def copy(self, write: Write, clock: Clock) -> None:
        self._file.seek(self._start)
        while chunk := self._file.read(_COPY_BYTES):
            clock.tick()
            write(chunk)
