"""A proof goes to the checker as it is written, and nowhere else unless it is to be kept."""

import io
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from nnf2trace.checking.proofs import counted, verify
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core.count import Count
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.formats.source import Source
from nnf2trace.proving.budgets import Closing
from nnf2trace.proving.plan import Plan
from nnf2trace.proving.prover import prove

if TYPE_CHECKING:
    from nnf2trace.certifying.background import BackgroundChecker

_SHORT_BYTES = 2**18  # a shorter proof is checked in less time than it takes to start a thread


Check = Callable[[Source], Verdict]
Made = TypeVar("Made")


class _Checking:
    """The checker sees nothing but the formula and the text of the proof."""

    def __init__(self, check: Check, clock: Clock) -> None:
        self._check_source = check
        self._clock = clock
        self._beginning = io.BytesIO()
        self._background: BackgroundChecker | None = None

    def _check(self, proof: Any, clock: Clock) -> Verdict:
        return self._check_source(Source(proof, "<proof>", clock))

    def send(self, chunk: bytes) -> None:
        if self._background:
            self._background.send(chunk, self._clock)
            return
        self._beginning.write(chunk)
        if self._beginning.tell() > _SHORT_BYTES:
            from nnf2trace.certifying.background import BackgroundChecker

            self._background = BackgroundChecker(self._check)
            self._background.begin(self._beginning.getvalue(), self._clock)

    def verdict(self) -> Verdict:
        if not self._background:
            self._beginning.seek(0)
            return self._check(self._beginning, self._clock)
        self._background.send(b"", self._clock)
        return self._background.verdict(self._clock)

    def close(self) -> None:
        if self._background:
            self._background.abandoned = True


def prove_and_check(plan: Plan, keep: Write, clock: Clock, jobs: int = 1) -> Count:
    stated, verdict = _proved(plan, keep, clock, jobs, keep_dag=False)
    return replace(counted(plan.formula, verdict, clock), dag=stated.dag)


def accepted(plan: Plan, keep: Write, clock: Clock, jobs: int = 1, *, keep_dag: bool = False) -> Verdict:
    return _proved(plan, keep, clock, jobs, keep_dag=keep_dag)[1]


def _proved(plan: Plan, keep: Write, clock: Clock, jobs: int, *, keep_dag: bool) -> tuple[Count, Verdict]:
    return streamed(
        lambda write: prove(plan, write, clock),
        lambda proof: verify(plan.formula, proof, jobs=jobs, keep_dag=keep_dag),
        keep,
        clock,
    )


def streamed(
    prover: Callable[[Write], Made], check: Check, keep: Write, clock: Clock
) -> tuple[Made, Verdict]:
    """What the prover returns, and the verdict on what it writes."""
    checking = _Checking(check, clock)

    def write(chunk: bytes) -> None:
        if chunk:
            keep(chunk)
            checking.send(chunk)

    try:
        made = prover(write)
        with clock.stage("checking"):
            return made, checking.verdict()
    finally:
        checking.close()


def closing_in_time(plan: Plan, closing: Closing, clock: Clock, stop: float | None = None) -> Clock:
    """Leaves time to close the proof as one of bounds and to check it, if it can be one. That may run up to `stop`."""
    deadline = clock.deadline
    if plan.may_end_in_bounds:
        return clock.by(closing.deadline(deadline, stop or deadline.latest))
    return clock.by(deadline.until(deadline.due))
