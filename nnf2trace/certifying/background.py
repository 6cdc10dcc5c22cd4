"""A checker in a thread of its own, which reads a proof while it is written."""

from collections.abc import Callable
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Event, Thread

from nnf2trace.checking.verdict import Verdict
from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock

_CHUNKS_AHEAD = 16  # and so what is left to check when the writer has wound up
_FIRST_BYTES = 1024


class BackgroundChecker(Thread):
    def __init__(self, check: Callable[["BackgroundChecker", Clock], Verdict]) -> None:
        super().__init__(daemon=True)
        self._check = check
        self._chunks: Queue[bytes] = Queue(_CHUNKS_AHEAD)
        self._outcome: Verdict | BaseException | None = None
        self._ended = self._has_read = False
        self._is_set_up = Event()
        self.abandoned = False
        self._clock = Clock(hurried=lambda: self.abandoned)
        try:
            self.start()
        except RuntimeError:  # there is no room for its stack
            raise MemoryError from None

    def run(self) -> None:
        try:
            self._outcome = self._check(self, self._clock)
        except BaseException as error:
            self._outcome = error
        self._is_set_up.set()

    def read(self, size: int) -> bytes:
        if self._has_read:
            self._is_set_up.set()
        self._has_read = True
        # All that is waiting at once: each return to Python may have to wait for the writer's GIL.
        taken: list[bytes] = []
        while not self._ended and len(taken) < _CHUNKS_AHEAD and (not taken or not self._chunks.empty()):
            self._clock.tick()
            with suppress(Empty):
                taken.append(self._chunks.get(timeout=POLL_SECONDS))
                self._ended = not taken[-1]
        return b"".join(taken)

    def begin(self, chunk: bytes, clock: Clock) -> None:
        """Waits until the checker is set up. Beside a busy writer, each file that it opens would wait for the GIL."""
        self.send(chunk[:_FIRST_BYTES], clock)
        while not self._is_set_up.wait(POLL_SECONDS):
            clock.tick()
        if rest := chunk[_FIRST_BYTES:]:
            self.send(rest, clock)

    def send(self, chunk: bytes, clock: Clock) -> None:
        """An empty chunk ends the proof."""
        while self.is_alive():
            with suppress(Full):
                return self._chunks.put(chunk, timeout=POLL_SECONDS)
            clock.tick()
        self.verdict(clock)

    def verdict(self, clock: Clock) -> Verdict:
        while self.is_alive():
            clock.tick()
            self.join(POLL_SECONDS)
        if isinstance(self._outcome, Verdict):
            return self._outcome
        raise self._outcome or MemoryError
