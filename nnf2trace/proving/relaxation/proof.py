"""The end of a mice+ trace whose bounds do not meet: a relaxation, if a better one is found in time."""

from contextlib import suppress
from dataclasses import replace

from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.numbers import real
from nnf2trace.core.runtime.clock import Allowance, Clock, Progress
from nnf2trace.formats.output import Write
from nnf2trace.proving.attempt import DEFAULT_MEMORY, Attempt, Options
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.relaxation.ladder import Relaxation, Relaxer
from nnf2trace.proving.writers.mice_plus import MicePlus, Section
from nnf2trace.proving.writers.writer import Subject, Writer

_SEEKING_SHARE = 0.7  # of the seconds; the proof must count a relaxation again
_MEMORY_SHARE = 0.1  # the first walk still has its own


def relax(
    allowance: Allowance, memory: int | None, clock: Clock, subject: Subject, writer: Writer, upper: int
) -> int:
    """Carries on the trace of a walk that has ended, and returns the upper bound that it then has."""
    seconds = min(allowance.seconds, clock.asked - clock.elapsed, clock.left / 2)
    if not isinstance(writer, MicePlus) or writer.version < 2 or seconds <= 0:
        return upper
    clock.stage(lambda: Progress("relaxing"))
    start = subject.reduction or Reduction.none(subject.formula)
    own = clock.aside(_SEEKING_SHARE * seconds)
    relaxer = Relaxer(replace(start, next_number=writer.solver.next_number), True, own)
    with suppress(OutOfTime):
        relaxer.advance(allowance.effort)
    # The better a relaxation, the longer its proof takes. So a quick one comes first, to fall back on.
    own.phase(seconds)
    best: list[bytes] = []
    quick, last = relaxer.found[-3:-1][:1], relaxer.found[-1:]
    with suppress(OutOfTime):
        for relaxation in quick + last:
            chunks: list[bytes] = []
            if (proved := _prove(relaxation, chunks.append, memory or DEFAULT_MEMORY, own)) < upper:
                upper, best = proved, chunks
    for chunk in best:
        writer.append(chunk)
    return upper


def _prove(relaxation: Relaxation, write: Write, memory: int, clock: Clock) -> int:
    _, steps, reduction, dropped = relaxation
    formula, numbers = reduction.formula, reduction.numbers
    kept = sorted(set(range(len(formula.clauses))).difference(dropped))
    relaxed = replace(
        reduction,
        formula=replace(formula, clauses=[formula.clauses[position] for position in kept]),
        numbers=[numbers[position] for position in kept],
    )
    weakening = " ".join(map(str, ["w", *(numbers[position] for position in dropped), "0\n"]))
    subject = Subject(formula, None, relaxed, [b"x\n", steps, weakening.encode()])
    attempt = Attempt(subject, Section, write, Options(memory=int(_MEMORY_SHARE * memory)), clock)
    return int(real(attempt.run().upper))
