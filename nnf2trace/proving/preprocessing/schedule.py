"""Which techniques run, and in what order. docs/how-it-works/preprocessing.md gives the reasons."""

from collections.abc import Iterable

from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.preprocessing.blocked_clauses import erase_blocked
from nnf2trace.proving.preprocessing.definitions import show_defined, show_gates
from nnf2trace.proving.preprocessing.elimination import NONE, SLIGHT, eliminate, eliminate_by_padoa
from nnf2trace.proving.preprocessing.equivalences import probe, substitute, sweep
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.sparsification import sparsify
from nnf2trace.proving.preprocessing.state import State
from nnf2trace.proving.preprocessing.subsumption import subsume
from nnf2trace.proving.preprocessing.vivification import vivify

_MOST_ROUNDS = 8
# A round earns another if it removes a share of the literals, for that share of this.
_WORK_FOR_ALL = 500_000_000


def preprocess(
    formula: Formula,
    write: Write | None,
    clock: Clock,
    effort: float = 1,
    keeps_shown: bool = False,
    kept: Iterable[int] = (),
    after: Reduction | None = None,
) -> Reduction:
    """Writes the steps of mice+, without a header. `effort` scales the budgets, which count work and not time.

    With `keeps_shown` no step hides or shows a variable, so the models on the shown ones stay the same.
    A `kept` variable is not eliminated: it stays shown, or is fixed, or equals a literal that is kept in its place.
    """
    with clock.stage("preprocessing"):
        reduction = _simplified(State(formula, write, clock, effort, keeps_shown, after, kept))
        if clock.report.is_heard:
            from nnf2trace.proving.account import of_reduction

            clock.report.say(of_reduction(formula, reduction.formula))
    return reduction


def _simplified(state: State) -> Reduction:
    substitute(state)
    show_gates(state)
    eliminate(state, NONE)  # first, while the gates of a circuit are whole
    subsume(state)
    clauses = state.clauses
    for number in range(_MOST_ROUNDS):
        size, work = clauses.size(), clauses.work
        _round(state, first=number == 0)
        if (size - clauses.size()) * state.scaled(_WORK_FOR_ALL) <= (clauses.work - work) * size:
            break
    return state.finish()


def _round(state: State, first: bool) -> None:
    probe(state)
    sweep(state, patient=first)
    subsume(state)
    eliminate(state, NONE)
    vivify(state)
    eliminate(state, NONE)
    eliminate(state, SLIGHT)
    show_defined(state)
    erase_blocked(state)  # not before: it takes definitions apart
    eliminate_by_padoa(state, SLIGHT)
    sparsify(state)
