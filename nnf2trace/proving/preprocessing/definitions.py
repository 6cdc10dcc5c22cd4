"""The shown variables define x if two models that agree on them agree on x.

Then it makes no difference to the count whether x is shown. Hidden, it can be eliminated; shown, it can be decided.
"""

from collections import deque

from nnf2trace.proving.native._preprocess import Gates
from nnf2trace.proving.preprocessing.state import State

GATE_CONFLICTS = 40  # enough for a parity of six variables
_GATE_WORK = 50_000_000
_SHOWING_WORK = 10_000_000
_PADOA_REWARD = 100_000  # more work, for each definition
_PADOA_CONFLICTS = 200
_PADOA_LITERALS = 200_000


class Padoa:
    """Padoa's test, by a SAT solver on two copies of the clauses, which must not change while it is in use."""

    @staticmethod
    def affordable(state: State) -> bool:
        """Each "no" costs a whole model, so on a large formula the budget would buy too few answers."""
        return state.clauses.size() <= state.scaled(_PADOA_LITERALS)

    def __init__(self, state: State, work: int) -> None:
        self._state = state
        self._oracle = state.oracle(twins=True)
        self._clauses = state.allow(work if self._oracle else 0)
        self._unlinked = {x: self._link(x) for x in self._clauses.active(shown=True)}

    def hide(self, x: int) -> bool:
        """Hides a shown variable if the others define it."""
        del self._unlinked[x]
        if (lemma := self._definition(x)) is None:
            self._unlinked[x] = self._link(x)
        else:
            self._clauses.hide(x, lemma)
        return lemma is not None

    def show(self, x: int) -> None:
        """Shows a hidden variable if the shown ones define it."""
        if (lemma := self._definition(x)) is not None:
            self._clauses.show(x, lemma)
            self._unlinked[x] = self._link(x)

    def _link(self, x: int) -> int:
        """The literal which says that x may differ between the copies."""
        return -(x + 2 * self._clauses.variables)

    def _definition(self, x: int) -> int | None:
        clauses, oracle = self._clauses, self._oracle
        if not oracle or not clauses.working() or oracle.flippable(x):
            return None
        claim = [*self._unlinked.values(), -x, x + clauses.variables]
        if not oracle.follows(claim, self._state.scaled(_PADOA_CONFLICTS)):
            return None
        clauses.work_limit += self._state.scaled(_PADOA_REWARD)
        return oracle.lemma()


def show_gates(state: State) -> None:
    """Shows each hidden variable that its own clauses define, from the inputs of a circuit on."""
    if state.keeps_shown or not (waiting := set(state.clauses.active(shown=False))):
        return
    clauses = state.allow(_GATE_WORK)
    gates, queue = Gates(clauses), deque(sorted(waiting))
    while queue and clauses.working():
        waiting.remove(x := queue.popleft())
        if gates.find(x, of_shown=True, conflicts=GATE_CONFLICTS):
            clauses.show(x, gates.definition())
            woken = [y for y in clauses.neighbours(x) if y not in waiting and not clauses.is_shown(y)]
            queue += woken
            waiting.update(woken)


def show_defined(state: State) -> None:
    show_gates(state)
    if not state.keeps_shown and (hidden := state.clauses.active(shown=False)) and Padoa.affordable(state):
        padoa = Padoa(state, _SHOWING_WORK)
        for x in hidden:
            padoa.show(x)
