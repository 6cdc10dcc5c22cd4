"""The timeout and the progress reports of one job."""

import copy
import math
import time
from collections.abc import Callable
from typing import NamedTuple

from nnf2trace.core.errors import InputError, OutOfTime


class Progress(NamedTuple):
    stage: str
    done: float | None = None  # from 0 to 1, if it can be told
    note: str = ""


class Allowance(NamedTuple):
    """For work that may stop at any time. An effort is in the kernels' units, of about 10 ns."""

    effort: int = 2**62
    seconds: float = math.inf


Reporter = Callable[[Progress], object]
_REPORT_SECONDS = 0.1
POLL_SECONDS = 0.05  # the longest that anything waits between two ticks


class Clock:
    """Long loops call `tick`, native ones too, which is also when Python handles Ctrl-C."""

    def __init__(self, timeout: float | None = None, progress: Reporter | None = None) -> None:
        if timeout is not None and not timeout > 0:
            raise InputError(f"the timeout must be above 0 seconds, not {timeout}")
        self.asked = math.inf if timeout is None else timeout  # by the user, and so what messages name
        self.timeout = self.asked  # of the phase at hand
        self.started = self._reported = time.monotonic()
        self.wind_up_after = math.inf  # seconds, for jobs that can give a weaker answer in time
        self.winding_up = False
        self.hurried = False  # the job must wind up now, or stop if it cannot
        self._progress = progress
        self._describe: Callable[[], Progress] = lambda: Progress("reading")

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        return max(0, self.timeout - self.elapsed)

    @property
    def latest(self) -> float:
        """A late answer is better than none. Users are promised 2 s or 5%, of which exiting needs a part."""
        return self.asked + 0.75 * max(2, 0.05 * self.asked)

    def phase(self, until: float, wind_up_after: float = math.inf) -> None:
        """Both are seconds from the start, and hold until the next phase."""
        self.timeout, self.wind_up_after, self.winding_up = until, wind_up_after, False

    def overtime(self, wind_up_after: float = math.inf) -> None:
        self.phase(self.latest, wind_up_after)

    def part(self, seconds: float) -> "Clock":
        """A clock for a job within this one, with phases of its own, which is asked to end that much from now."""
        part = copy.copy(self)
        part.asked = self.elapsed + seconds
        part.phase(part.asked)
        return part

    def aside(self, seconds: float) -> "Clock":
        """A clock from now, for work that does not wind up with this one, and reports no stages of its own."""
        return Clock(seconds, lambda _: self.tick())

    def stage(self, describe: Callable[[], Progress]) -> None:
        self._describe = describe

    def tick(self) -> None:
        now = time.monotonic()
        if now - self.started > self.timeout or (self.hurried and self.wind_up_after == math.inf):
            raise OutOfTime(f"no answer after {self.asked:g} s; try a longer --timeout")
        self.winding_up = self.hurried or now - self.started > self.wind_up_after
        if self._progress and now - self._reported > _REPORT_SECONDS:
            self._reported = now
            self._progress(self._describe())
