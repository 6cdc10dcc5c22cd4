"""What a long loop polls: a job's deadline, beside its report."""

import math
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Final

from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.core.runtime.progress import Narrator, Report, Reporter

POLL_SECONDS = 0.05  # the longest that anything waits between two ticks

Verbose = bool | Narrator  # True tells standard error


class Clock:
    """Long loops call `tick`, native ones too, which is also when Python handles Ctrl-C. A clock never changes."""

    __slots__ = ("deadline", "hurried", "report")

    def __init__(
        self,
        deadline: Deadline | None = None,
        report: Report | None = None,
        hurried: Callable[[], bool] | None = None,
    ) -> None:
        """`hurried` says whether the job must wind up now, or stop if it cannot."""
        self.deadline: Final = deadline or Deadline.after(None)
        self.report: Final = report or Report()
        self.hurried: Final = hurried

    @staticmethod
    def start(timeout: float | None, progress: Reporter | None = None, verbose: Verbose = False) -> "Clock":
        narrator = verbose if callable(verbose) else _to_standard_error if verbose else None
        return Clock(Deadline.after(timeout), Report(progress, narrator))

    def by(self, deadline: Deadline) -> "Clock":
        """For a part of the job."""
        return Clock(deadline, self.report, self.hurried)

    def for_at_most(self, seconds: float) -> "Clock":
        """For a part of the job that may give up."""
        deadline = self.deadline
        return self.by(deadline.until(min(deadline.stop, deadline.elapsed + seconds)))

    def overtime(self, wind_up: float = math.inf) -> "Clock":
        return self.by(self.deadline.overtime(wind_up))

    def stage(
        self, name: str, done: Callable[[], float | None] | None = None, note: Callable[[], str] | None = None
    ) -> AbstractContextManager[None]:
        return self.report.stage(name, done, note)

    @property
    def winding_up(self) -> bool:
        return self.deadline.elapsed > self.deadline.wind_up or bool(self.hurried and self.hurried())

    def tick(self) -> None:
        deadline = self.deadline
        elapsed = deadline.elapsed
        if elapsed > deadline.stop or (self.hurried and deadline.wind_up == math.inf and self.hurried()):
            raise deadline.missed()
        if elapsed > self.report.due:
            self.report.send(elapsed)


def _to_standard_error(line: str) -> None:
    print(line, file=sys.stderr)
