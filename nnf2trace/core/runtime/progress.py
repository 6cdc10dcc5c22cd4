"""What a job tells of itself while it runs: a bar for its stage, and with `verbose` an account in words."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Progress(NamedTuple):
    """What a `progress` function gets. `done` is a share from 0 to 1, or None if it cannot be told."""

    stage: str
    done: float | None = None
    note: str = ""


Reporter = Callable[[Progress], object]
Narrator = Callable[[str], object]  # gets a line of the account

_REPORT_SECONDS = 0.1


class Report:
    """Stages nest, and only the outermost is told of. So a job's helpers can change neither its bar nor its account."""

    def __init__(self, reporter: Reporter | None = None, narrator: Narrator | None = None) -> None:
        self.due = math.inf if reporter is None else _REPORT_SECONDS  # the next report, from the job's start
        self._reporter = reporter
        self._narrator = narrator
        self._depth = 0
        self._describe: Callable[[], Progress] = lambda: Progress("reading")

    def send(self, elapsed: float) -> None:
        self.due = elapsed + _REPORT_SECONDS
        if self._reporter:
            self._reporter(self._describe())

    @property
    def is_heard(self) -> bool:
        """Whether `say` would reach anyone, for words that take work."""
        return self._narrator is not None and self._depth <= 1

    def say(self, line: str) -> None:
        if self._narrator and self.is_heard:
            self._narrator(line)

    @contextmanager
    def stage(
        self, name: str, done: Callable[[], float | None] | None = None, note: Callable[[], str] | None = None
    ) -> Iterator[None]:
        began, is_outermost = time.monotonic(), self._depth == 0
        if is_outermost:
            self._describe = lambda: Progress(name, done() if done else None, note() if note else "")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if is_outermost:
                self._describe = lambda: Progress(name)
                self._account_for(name, time.monotonic() - began)

    def _account_for(self, stage: str, seconds: float) -> None:
        if self._narrator:
            from nnf2trace.core.runtime.memory import resident

            self._narrator(f"{stage} took {seconds:.2f} s, and ended with {resident() >> 20:,} MiB in use")
