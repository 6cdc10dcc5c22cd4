"""A search behind the preprocessor, unless a short one without it is enough.

Which search will win is not known at first, so each holds its proof back until it is chosen.
Efforts are in the kernels' units, of about 10 ns.
"""

from collections.abc import Callable

from nnf2trace.core.count import Count
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.attempt import Attempt, Options
from nnf2trace.proving.search.decomposition import Patience, second_look
from nnf2trace.proving.writers.writer import Subject, Writer

_FIRST_EFFORT = 2_000_000
_FIRST_EFFORT_PER_CLAUSE = 800  # about what preprocessing costs
_MOST_FIRST_EFFORT = 25_000_000
_FIRST_SECONDS = 0.05  # for each order of the first tree decomposition
_TRIAL_EFFORT = 100_000_000  # a search that outlasts this is worth a better decomposition
_RIVAL_EFFORT = 20_000_000
_LITTLE_GAIN = 0.6  # the share of the variables that is left
_SPARSE = 4  # variables to each unit of width; with fewer, the decomposition hardly steers the search
_NEARLY_NARROW = 30  # but a little less would be followed strictly
_LITTLE_NARROWER = 0.8  # with all variables kept, preprocessing that narrows less than this mostly harms


class _Valve:
    def __init__(self) -> None:
        self._held: list[bytes] = []
        self._write: Write = self._held.append

    def write(self, chunk: bytes) -> None:
        self._write(chunk)

    def open(self, write: Write) -> None:
        self._write = write
        while self._held:
            write(self._held.pop(0))


class _Candidate:
    def __init__(self, subject: Subject, kind: type[Writer], options: Options, clock: Clock) -> None:
        self._valve = _Valve()
        self._attempt = Attempt(subject, kind, self._valve.write, options, clock)
        self._count: Count | None = None
        self.subject = subject
        self.variables, self.width = self._attempt.size

    def ends_within(self, effort: int) -> bool:
        self._count = self._attempt.resume(effort)
        return self._count is not None

    def finish(self, write: Write) -> Count:
        self._valve.open(write)
        return self._count or self._attempt.run()


def search(formula: Formula, kind: type[Writer], write: Write, options: Options, clock: Clock) -> Count:
    def candidate(subject: Subject, patience: Patience) -> _Candidate:
        own = options.patience if options.patience.repeats else patience
        return _Candidate(subject, kind, options._replace(patience=own), clock)

    return _choose(formula, kind is not Writer, options, candidate, clock).finish(write)


def _choose(
    formula: Formula,
    logs: bool,
    options: Options,
    candidate: Callable[[Subject, Patience], _Candidate],
    clock: Clock,
) -> _Candidate:
    plain = candidate(Subject(formula), Patience(greedy=_FIRST_SECONDS))
    if plain.ends_within(
        min(_MOST_FIRST_EFFORT, _FIRST_EFFORT + _FIRST_EFFORT_PER_CLAUSE * len(formula.clauses))
    ):
        return plain
    from nnf2trace.proving.preprocessing.schedule import preprocess

    steps: list[bytes] = []
    reduction = preprocess(formula, steps.append if logs else None, clock, keeps_shown=options.keeps_shown)
    if clock.winding_up:
        return plain
    best = candidate(Subject(formula, None, reduction, steps), Patience())
    # Hidden variables are never decided, so under projection neither figure tells what a search will cost.
    telling = formula.shown is None
    narrow = _LITTLE_NARROWER * plain.width if options.keeps_shown else plain.width
    if telling and narrow <= best.width and best.variables > _LITTLE_GAIN * plain.variables:
        best, plain = plain, best
    # Elimination can widen the decomposition, and the narrower one deserves a chance.
    if best.ends_within(_RIVAL_EFFORT):
        return best
    if plain.width < best.width and plain.ends_within(_RIVAL_EFFORT):
        return plain
    del plain
    is_dense = best.variables < _SPARSE * best.width and best.width > _NEARLY_NARROW
    if (telling and is_dense) or best.ends_within(_TRIAL_EFFORT):
        return best
    if options.patience.repeats or (patience := second_look(clock)) is None:
        return best
    narrower = candidate(best.subject, patience)
    return narrower if narrower.width < best.width else best
