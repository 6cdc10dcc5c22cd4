"""A proof goes to the checker as it is written, and nowhere else unless it is to be kept."""

import io
import math
from typing import TYPE_CHECKING, Any

from nnf2trace.checking.proofs import counted, verify
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core.count import Count
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Allowance, Clock, Progress
from nnf2trace.core.weights import can_bound
from nnf2trace.formats.output import Write
from nnf2trace.formats.source import Source
from nnf2trace.proving.prover import Plan, prove

if TYPE_CHECKING:
    from nnf2trace.certifying.background import BackgroundChecker

_SHORT_BYTES = 2**18  # a shorter proof is checked in less time than it takes to start a thread
_CLOSING_SHARE = 0.15
_CLOSING_SECONDS = 30  # at most: closing a proof takes as long after an hour as after a minute
_RELAXING_SHARE = 0.85


class _Checking:
    """The checker sees nothing but the formula and the text of the proof."""

    def __init__(self, formula: Formula, jobs: int, keep_dag: bool, clock: Clock) -> None:
        self._formula = formula
        self._jobs = jobs
        self._keep_dag = keep_dag
        self._clock = clock
        self._beginning = io.BytesIO()
        self._background: BackgroundChecker | None = None

    def _check(self, proof: Any, clock: Clock) -> Verdict:
        return verify(self._formula, Source(proof, "<proof>", clock), False, True, self._jobs, self._keep_dag)

    def send(self, chunk: bytes) -> None:
        if self._background:
            self._background.send(chunk, self._clock)
            return
        self._beginning.write(chunk)
        if self._beginning.tell() > _SHORT_BYTES:
            from nnf2trace.certifying.background import BackgroundChecker

            self._background = BackgroundChecker(self._check)
            self._background.send(self._beginning.getvalue(), self._clock)

    def verdict(self) -> Verdict:
        self._clock.stage(lambda: Progress("checking"))
        if not self._background:
            self._beginning.seek(0)
            return self._check(self._beginning, self._clock)
        self._background.send(b"", self._clock)
        return self._background.verdict(self._clock)

    def close(self) -> None:
        if self._background:
            self._background.abandoned = True


def prove_and_check(formula: Formula, plan: Plan, keep: Write, clock: Clock, jobs: int = 1) -> Count:
    return counted(formula, accepted(formula, plan, keep, clock, jobs), clock)


def accepted(
    formula: Formula, plan: Plan, keep: Write, clock: Clock, jobs: int = 1, keep_dag: bool = False
) -> Verdict:
    checking = _Checking(formula, jobs, keep_dag, clock)

    def write(chunk: bytes) -> None:
        if chunk:
            keep(chunk)
            checking.send(chunk)

    try:
        prove(formula, plan, write, clock)
        return checking.verdict()
    finally:
        checking.close()


def wind_up_in_time(
    clock: Clock, formula: Formula, until: float | None = None, share: float = _CLOSING_SHARE
) -> Allowance | None:
    """Leaves a share of the time to close the proof and to finish checking it. That may run late, up to `until`.

    Returns how much of it a relaxation may take, or None if the proof will not be one of bounds.
    """
    if clock.asked == math.inf or not can_bound(formula):
        clock.phase(clock.asked)
        return None
    closing = min(share * max(0, clock.asked - clock.elapsed), _CLOSING_SECONDS)
    clock.phase(until or clock.latest, clock.asked - closing)
    return Allowance(seconds=_RELAXING_SHARE * closing)
