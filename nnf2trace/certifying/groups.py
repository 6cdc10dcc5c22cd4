"""Proofs for marginals. An eliminated variable has none, so each further proof keeps a group of those."""

import math
from collections.abc import Iterator, Sequence
from time import process_time

from nnf2trace.certifying.circuit import certified_models
from nnf2trace.certifying.planning import vouched
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import further_proofs
from nnf2trace.formats.output import Write, discard
from nnf2trace.proving.plan import Options, Plan
from nnf2trace.proving.race import TooWide


class Pace:
    """How large the next group is, how wide its formula may be, and how many seconds of the processor it may take."""

    spare = 1.0  # seconds, beyond twice the first proof's
    patience = 1.2  # each group that is too hard earns the later ones more time
    hopeful_width = 40
    narrowing = 0.92  # of the width, if it is worth halving a group

    def __init__(self, missing: int, first: float) -> None:
        self.size = missing
        self.seconds = self.spare + 2 * first
        self.widest: float = self.hopeful_width
        self._too_wide = self._too_many = math.inf
        self._first = first
        self._spent = 0.0
        self._per_variable = math.inf
        self._for_all = 3 * self.seconds

    def after(self, size: int, seconds: float, told: int) -> None:
        """A group took that long, and its proof `told` some of the missing variables: none if it was too hard."""
        self._spent += seconds
        self._too_wide = math.inf
        if not told:
            self._too_many = size
            self.seconds *= self.patience if size > 1 else 2
            self.size = (size + 1) // 2
            return
        self._per_variable = seconds / told
        if 4 * (seconds - self._first) < self.seconds - self._first:
            self.size = int(min(2 * size, (size + self._too_many) / 2))

    def after_too_wide(self, size: int, seconds: float, width: float) -> None:
        """The group was given up without a search. If halving has not made it narrower, only a search can tell."""
        self._spent += seconds
        if size > 1 and width < self.narrowing * self._too_wide:
            self.size, self._too_wide = (size + 1) // 2, width
        else:
            self.size, self.widest = 2 * size, math.inf

    def turn_for_all(self, missing: int) -> float:
        """Groups may be no easier than all variables, so now and then those get as long as the groups have had."""
        if self._spent < self._for_all or missing * self._per_variable < 2 * self._for_all:
            return 0
        seconds, self._for_all = self._spent, 3 * self._spent
        return seconds


def in_groups(plan: Plan, wanted: Sequence[int], keep: Write, clock: Clock) -> Iterator[Models]:
    """The plan's own proof, and then as many as it takes until each wanted variable has survived in one."""
    began = process_time()
    first = certified_models(plan, keep, clock)
    missing = [x for x in wanted if not first.tells(x)]
    pace = Pace(len(missing), process_time() - began)
    yield first
    while missing:
        if seconds := pace.turn_for_all(len(missing)):
            clock.report.say(f"{len(missing):,} marginals are missing; trying to keep all variables")
            whole = plan.question._replace(survives=Survives.VARIABLES)
            if models := _within(seconds, whole, plan.options, keep, clock):
                yield models
                return
        group, before, began = frozenset(missing[: pace.size]), len(missing), process_time()
        clock.report.say(
            f"{before:,} marginals are missing; trying to keep {len(group):,} of those variables"
        )
        question, options = plan.question._replace(kept=group), plan.options._replace(widest=pace.widest)
        try:
            models = _within(pace.seconds, question, options, keep, clock)
        except TooWide as refused:
            pace.after_too_wide(len(group), process_time() - began, refused.width)
            continue
        if models:
            missing = [x for x in missing if not models.tells(x)]
        pace.after(len(group), process_time() - began, before - len(missing))
        if models:
            yield models


def _within(seconds: float, question: Question, options: Options, keep: Write, clock: Clock) -> Models | None:
    """None if it is too hard for that time."""
    end = process_time() + seconds
    limited = Clock(clock.deadline, clock.report, lambda: process_time() > end)
    chunks: list[bytes] = []
    try:
        models = certified_models(
            vouched(question, None, options), discard if keep is discard else chunks.append, limited
        )
    except OutOfTime:
        clock.tick()
        return None
    further_proofs.append(chunks, keep)
    return models
