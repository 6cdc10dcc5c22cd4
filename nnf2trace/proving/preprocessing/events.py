"""A fault tree's formula, made ready for a search that decides only basic events, as a BDD does.

Once a gate's value makes no difference to the top event, what is below it need not be searched. The walk can drop
those clauses only if the gate is hidden. What the encoder says of its gates is only advice: each step is proved.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._preprocess import Gates
from nnf2trace.proving.preprocessing.definitions import GATE_CONFLICTS
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.state import State

_WORK = 50_000_000
_MOST_PATHS = 2**1000


def _order(gates: Mapping[int, Literals], variables: int, clock: Clock) -> tuple[int, ...]:
    """Depth first from the top, and at each gate first to the cause that the most paths lead to."""
    users = Counter(abs(x) for inputs in gates.values() for x in inputs)
    tops = [x for x in range(1, variables + 1) if not users[x]]
    paths = Counter(tops)
    for gate in sorted(gates, reverse=True):
        for x in map(abs, gates[gate]):
            paths[x] = min(_MOST_PATHS, paths[x] + paths[gate])

    def causes(gate: int) -> Iterator[int]:
        """Its inputs, and in place of one that only continues it, that one's."""
        waiting = list(reversed(gates.get(gate, ())))
        while waiting:
            if (x := waiting.pop()) in gates and users[x] == 1:
                waiting += reversed(gates[x])
            else:
                yield abs(x)

    order: dict[int, None] = {}
    waiting = tops[::-1]
    while waiting:
        clock.tick()
        if (x := waiting.pop()) not in order:
            order[x] = None
            waiting += sorted(causes(x), key=lambda cause: -paths[cause])[::-1]
    return tuple(order)


def by_events(
    formula: Formula, write: Write | None, clock: Clock, kept: frozenset[int], after: Reduction | None = None
) -> Reduction:
    assert formula.origin
    with clock.stage("preprocessing"):
        gates, state = formula.origin.gates, State(formula, write, clock, after=after, kept=kept)
        clauses, hidden = state.allow(_WORK), gates.keys() - state.kept()
        finder = Gates(clauses)
        # From the top down, so that a gate's inputs are still shown when it is hidden.
        for gate in sorted(hidden.intersection(clauses.active(shown=True)), reverse=True):
            if clauses.working() and finder.find(gate, of_shown=True, conflicts=GATE_CONFLICTS):
                clauses.hide(gate, finder.definition())
        return replace(state.finish(), order=_order(gates, formula.variables, clock))
