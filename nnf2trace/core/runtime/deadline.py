"""When a job must end. A deadline never changes: a job divides its own, and hands the parts down."""

import math
import time
from typing import NamedTuple

from nnf2trace.core.errors import OutOfTime


class Allowance(NamedTuple):
    """For work that may stop at any time. A unit of effort takes about 10 ns, and is the same in each run."""

    effort: int = 2**62
    seconds: float = math.inf


class Deadline(NamedTuple):
    """All times but the first are in seconds from the start."""

    started: float
    timeout: float  # the user's, and so what messages name
    due: float  # the answer should be there
    stop: float  # the work is broken off
    wind_up: float = math.inf  # work that can give a weaker answer turns to that
    spare: Allowance | None = None  # what it may then spend on improving that answer, as by a relaxation

    @staticmethod
    def after(timeout: float | None) -> "Deadline":
        seconds = math.inf if timeout is None else timeout
        return Deadline(time.monotonic(), seconds, seconds, seconds)

    @property
    def is_set(self) -> bool:
        return self.due < math.inf

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        """Until the work is broken off."""
        return max(0, self.stop - self.elapsed)

    @property
    def until_due(self) -> float:
        return max(0, self.due - self.elapsed)

    @property
    def latest(self) -> float:
        """A late answer is better than none. Users are promised 2 s or 5%, of which exiting needs a part."""
        return self.due + 0.75 * max(2, 0.05 * self.due)

    @property
    def a_little_late(self) -> float:
        """For work that must leave time for a last resort."""
        return (self.due + self.latest) / 2

    def until(self, stop: float, wind_up: float = math.inf, spare: Allowance | None = None) -> "Deadline":
        return self._replace(stop=stop, wind_up=wind_up, spare=spare)

    def overtime(self, wind_up: float = math.inf) -> "Deadline":
        return self.until(self.latest, wind_up)

    def part(self, seconds: float) -> "Deadline":
        """Of a job within this one, whose answer is due that much from now."""
        due = self.elapsed + seconds
        return self._replace(due=due).until(due)

    def missed(self) -> OutOfTime:
        return OutOfTime(f"no answer after {self.timeout:g} s; try a longer --timeout")
