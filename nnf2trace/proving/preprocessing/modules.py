"""A fault tree's formula, made ready for a search that goes as a BDD's construction would.

Once a gate's value makes no difference to the top event, all that is below it need not be searched. The walk can drop
those clauses only if the gate is hidden. So each gate is hidden, unless it is a module: a part that shares no event
with the rest, and so can be decided as one. What the encoder says of its gates is only advice, and each step is proved.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._preprocess import Gates
from nnf2trace.proving.preprocessing.definitions import GATE_CONFLICTS
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.state import State

_WORK = 50_000_000
_MOST_PATHS = 2**1000


class _Tree:
    def __init__(self, formula: Formula) -> None:
        assert formula.origin
        self.gates = gates = dict(sorted(formula.origin.gates.items()))  # each after its inputs
        self.users = Counter(abs(x) for inputs in gates.values() for x in inputs)
        self.tops = [x for x in range(1, formula.variables + 1) if not self.users[x]]
        self.modules: set[int] = set()  # only those that have a plain tree below them
        for gate, inputs in gates.items():
            if all(self.users[x] == 1 and (x in self.modules or x not in gates) for x in map(abs, inputs)):
                self.modules.add(gate)

    def _causes(self, gate: int) -> Iterator[int]:
        """Its inputs, and in place of one that only continues it, that one's."""
        waiting = list(reversed(self.gates.get(gate, ())))
        while waiting:
            if (x := waiting.pop()) in self.gates and x not in self.modules and self.users[x] == 1:
                waiting += reversed(self.gates[x])
            else:
                yield abs(x)

    def order(self, clock: Clock) -> tuple[int, ...]:
        """Depth first from the top, and at each gate first to the cause that the most paths lead to."""
        paths = Counter(self.tops)
        for gate, inputs in reversed(self.gates.items()):
            for x in map(abs, inputs):
                paths[x] = min(_MOST_PATHS, paths[x] + paths[gate])
        order: dict[int, None] = {}
        waiting = self.tops[::-1]
        while waiting:
            clock.tick()
            if (x := waiting.pop()) not in order:
                order[x] = None
                waiting += sorted(self._causes(x), key=lambda cause: -paths[cause])[::-1]
        return tuple(order)


def by_modules(formula: Formula, write: Write | None, clock: Clock, kept: frozenset[int]) -> Reduction:
    with clock.stage("preprocessing"):
        tree, state = _Tree(formula), State(formula, write, clock, kept=kept)
        clauses, hidden = state.allow(_WORK), tree.gates.keys() - tree.modules - state.kept()
        finder = Gates(clauses)
        # From the top down, so that a gate's inputs are still shown when it is hidden.
        for gate in sorted(hidden.intersection(clauses.active(shown=True)), reverse=True):
            if clauses.working() and finder.find(gate, of_shown=True, conflicts=GATE_CONFLICTS):
                clauses.hide(gate, finder.definition())
        return replace(state.finish(), order=tree.order(clock))
