"""Which techniques run, and in what order."""

from nnf2trace.formats.output import Write
from nnf2trace.model.formula import Formula
from nnf2trace.preprocessing.blocked_clauses import erase_blocked
from nnf2trace.preprocessing.definitions import show_defined, show_gates
from nnf2trace.preprocessing.elimination import eliminate, eliminate_by_padoa
from nnf2trace.preprocessing.equivalences import probe, substitute, sweep
from nnf2trace.preprocessing.reduction import Reduction
from nnf2trace.preprocessing.sparsification import sparsify
from nnf2trace.preprocessing.state import State
from nnf2trace.preprocessing.subsumption import subsume
from nnf2trace.runtime.clock import Clock, Progress

_ROUNDS = 5
_PROGRESS = 0.9  # another round follows if this one has left at most this share of the literals


def preprocess(formula: Formula, write: Write | None, clock: Clock, effort: float = 1) -> Reduction:
    """Writes the steps of mice+, without a header. `effort` scales the budgets, which count work and not time."""
    clock.stage(lambda: Progress("preprocessing"))
    state = State(formula, write, clock, effort)
    for technique in (substitute, subsume, probe, show_gates, eliminate):
        technique(state)
    for round in range(_ROUNDS):
        size = state.clauses.size()
        probe(state)
        sweep(state, patient=round == 0)
        for technique in (
            subsume,
            eliminate,
            sparsify,
            eliminate,
            show_defined,
            erase_blocked,
            eliminate_by_padoa,
        ):
            technique(state)
        if state.clauses.size() >= _PROGRESS * size:
            break
    return state.finish()
