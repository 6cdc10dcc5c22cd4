"""A proof goes to the checker as it is written, and nowhere else unless it is to be kept."""

import math
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Thread
from typing import Any

from nnf2trace.checkers.proofs import counted, verify
from nnf2trace.checkers.verdict import Verdict
from nnf2trace.formats.output import Write
from nnf2trace.formats.source import Source
from nnf2trace.model.count import Count
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.proofs.proving import prove
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import OutOfTime

_CHUNKS_AHEAD = 16
_POLL_SECONDS = 0.05


class _Checker(Thread):
    """It sees nothing but the formula and the text of the proof."""

    def __init__(self, formula: Formula, jobs: int) -> None:
        super().__init__(daemon=True)
        self.formula = formula
        self.jobs = jobs
        self.chunks: Queue[bytes] = Queue(_CHUNKS_AHEAD)
        self.outcome: Verdict | BaseException | None = None
        self.abandoned = self.ended = False

    def read(self, size: int) -> bytes:
        # All that is waiting at once: each return to Python may have to wait for the writer's GIL.
        taken: list[bytes] = []
        while not self.ended and (not taken or not self.chunks.empty()):
            self.poll(None)
            with suppress(Empty):
                taken.append(self.chunks.get(timeout=_POLL_SECONDS))
                self.ended = not taken[-1]
        return b"".join(taken)

    def poll(self, _: object) -> None:
        if self.abandoned:
            raise OutOfTime("the proof was abandoned")

    def run(self) -> None:
        stream: Any = self
        try:
            self.outcome = verify(
                self.formula, Source(stream, "<proof>", Clock(progress=self.poll)), False, True, self.jobs
            )
        except BaseException as error:
            self.outcome = error

    def send(self, chunk: bytes, clock: Clock) -> None:
        while self.is_alive():
            with suppress(Full):
                return self.chunks.put(chunk, timeout=_POLL_SECONDS)
            clock.tick()
        self.verdict(clock)

    def verdict(self, clock: Clock) -> Verdict:
        while self.is_alive():
            self.join(_POLL_SECONDS)
            clock.tick()
        if isinstance(self.outcome, Verdict):
            return self.outcome
        raise self.outcome or MemoryError


def prove_and_check(
    formula: Formula,
    dag: Dag | None,
    format: str,
    keep: Write,
    clock: Clock,
    jobs: int = 1,
    complete: bool = False,
) -> Count:
    checker = _Checker(formula, jobs)

    def write(chunk: bytes) -> None:
        if chunk:
            keep(chunk)
            checker.send(chunk, clock)

    checker.start()
    try:
        prove(formula, dag, format, write, clock, complete)
        clock.stage(lambda: Progress("checking"))
        checker.send(b"", clock)
        return counted(formula, checker.verdict(clock), clock)
    finally:
        checker.abandoned = True


def can_bound(formula: Formula) -> bool:
    """Under a negative weight, bounds on the models give none on the count."""
    return all(weight >= 0 for weight in (formula.weights or {}).values())


def wind_up_in_time(clock: Clock, formula: Formula) -> None:
    """Leaves time to close the proof and to finish checking it, and more if it must be weighed."""
    if clock.timeout < math.inf and can_bound(formula):
        clock.wind_up_after = clock.elapsed + clock.left * (0.85 if formula.weights is None else 0.5)
        clock.timeout = clock.latest
