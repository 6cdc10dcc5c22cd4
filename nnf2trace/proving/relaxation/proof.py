"""The end of a mice+ trace whose bounds do not meet: a relaxation, if a better one is found in time."""

import math
from contextlib import suppress
from dataclasses import replace

from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.numbers import real
from nnf2trace.core.question import Question
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Allowance
from nnf2trace.formats.output import Write
from nnf2trace.proving import budgets
from nnf2trace.proving.attempt import Attempt
from nnf2trace.proving.plan import Options, Purpose, planned
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.relaxation.ladder import Relaxation, Relaxer
from nnf2trace.proving.writers.mice_plus import MicePlus
from nnf2trace.proving.writers.writer import Subject


def relax(attempt: Attempt, upper: int, allowance: Allowance, clock: Clock) -> int:
    """Carries on the trace of a walk that has ended, and returns the upper bound that it then has."""
    (plan, reduction), writer, deadline = attempt.subject, attempt.writer, clock.deadline
    seconds = budgets.relaxing_seconds(allowance, deadline)
    if not isinstance(writer, MicePlus) or plan.version < 2 or seconds <= 0:
        return upper
    # The walk has wound up, and this has a time of its own: nobody hurries it.
    seeking = Clock(deadline.part(budgets.SEEKING_A_RELAXATION * seconds), clock.report)
    proving = Clock(deadline.part(seconds), clock.report)
    memory = int(budgets.RELAXATION_MEMORY_SHARE * plan.memory)
    start = replace(reduction or Reduction.none(plan.formula), next_number=writer.solver.next_number)
    relaxer = Relaxer(start, seeking, logs=True)
    best: list[bytes] = []
    with clock.stage("relaxing"):
        if seconds < math.inf:
            clock.report.say(f"relaxation gets {seconds:.2f} s to lower the upper bound")
        with suppress(OutOfTime):
            relaxer.advance(allowance.effort)
        # The better a relaxation, the longer its proof takes. So a quick one comes first, to fall back on.
        quick, last = relaxer.found[-3:-1][:1], relaxer.found[-1:]
        with suppress(OutOfTime):
            for relaxation in quick + last:
                chunks: list[bytes] = []
                if (proved := _prove(relaxation, chunks.append, memory, proving)) < upper:
                    upper, best = proved, chunks
    for chunk in best:
        writer.append(chunk)
    return upper


def _prove(relaxation: Relaxation, write: Write, memory: int, clock: Clock) -> int:
    _, steps, reduction, dropped = relaxation
    formula, numbers = reduction.formula, reduction.numbers
    kept = sorted(set(range(len(formula.clauses))).difference(dropped))
    weakening = " ".join(map(str, ["w", *(numbers[position] for position in dropped), "0\n"]))
    relaxed = replace(
        reduction,
        formula=replace(formula, clauses=[formula.clauses[position] for position in kept]),
        numbers=[numbers[position] for position in kept],
        steps=[b"x\n", steps, weakening.encode()],
    )
    plan = planned(Question(relaxed.formula), None, Options(Purpose.RELAX, preprocess=False, memory=memory))
    return int(real(Attempt(Subject(plan, relaxed), write, clock).finish().upper))
