"""Which techniques run, and in what order."""

from nnf2trace.formats.output import Write
from nnf2trace.model.formula import Formula
from nnf2trace.preprocessing.elimination import eliminate
from nnf2trace.preprocessing.equivalences import probe, substitute, sweep
from nnf2trace.preprocessing.reduction import Reduction
from nnf2trace.preprocessing.sparsification import sparsify
from nnf2trace.preprocessing.state import State
from nnf2trace.preprocessing.subsumption import subsume
from nnf2trace.runtime.clock import Clock, Progress


def preprocess(formula: Formula, write: Write | None, clock: Clock, effort: float = 1) -> Reduction:
    """Writes the steps of mice+, without a header. `effort` scales the budgets, which count work and not time."""
    clock.stage(lambda: Progress("preprocessing"))
    state = State(formula, write, clock, effort)
    for technique in (substitute, subsume, eliminate, probe, sweep, sparsify, eliminate, sparsify, eliminate):
        technique(state)
    return state.finish()
