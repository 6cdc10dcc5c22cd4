"""A guard for work that cannot forget, and so cannot keep to a bound on memory."""

import resource
import sys
from collections.abc import Callable

from nnf2trace.core.errors import OutOfMemory

_UNIT = 1 if sys.platform == "darwin" else 1024
_SLACK = 32 * 2**20  # for the libraries that load on the way


def resident() -> int:
    """The peak stands in only where it must: it may be that of earlier work, or of the parent process."""
    try:
        with open("/proc/self/statm", "rb") as figures:
            return int(figures.read().split()[1]) * resource.getpagesize()
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _UNIT


def guard(allowed: float, message: str) -> Callable[[], None]:
    """A function that raises once the process has grown by more than that many bytes."""
    limit = resident() + _SLACK + allowed

    def check() -> None:
        if resident() > limit:
            raise OutOfMemory(message)

    return check
