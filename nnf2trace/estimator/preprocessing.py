"""A smaller formula with the same count: without its backbone, its equivalences and its defined variables.

A variable is defined if the others fix its value, and then forgetting it keeps the count
(Lagniez, Lonca and Marquis's B+E). A variable that is equivalent to another is the simplest case.
"""

from collections import defaultdict, deque
from fractions import Fraction
from math import prod

from nnf2trace.model.formula import Formula
from nnf2trace.native._search import Logging, Outcome, Solver, Space, backbone
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.search.engine import parts_left
from nnf2trace.search.walk import UNLIMITED

Clause = frozenset[int]

BACKBONE_EFFORT = 30_000_000
_FORGETTING_STEPS = 4_000_000
_MOST_PAIRS = 900
_DEFINITION_BRANCHES = 64


def preprocess(formula: Formula, clock: Clock) -> tuple[Formula, Fraction]:
    """The count is the factor times that of the new formula."""
    clock.stage(lambda: Progress("preprocessing"))
    space = Space(formula.variables, formula.clauses, True)
    solver = Solver(space, Logging.NONE, clock.tick)
    if solver.derive((), space.whole, UNLIMITED) is Outcome.PROVED:
        return Formula(0, [()], None if formula.weights is None else {}), Fraction(1)
    backbone(solver, space.whole, BACKBONE_EFFORT)
    literals, _, parts = parts_left(space, solver, space.whole)
    weights = formula.weights or {}
    clauses = _Clauses([frozenset(clause) for part in parts for clause in space.clauses(part)])
    # A variable whose weight depends on its value must stay.
    gone = literals + clauses.forget_defined(
        {abs(x) for x in weights if weights[x] != weights.get(-x, 1)}, clock
    )
    kept = sorted(set(range(1, formula.variables + 1)).difference(map(abs, gone)))
    renamed = {sign * old: sign * new for new, old in enumerate(kept, 1) for sign in (1, -1)}
    smaller = Formula(
        len(kept),
        sorted(tuple(sorted((renamed[literal] for literal in clause), key=abs)) for clause in clauses.all),
        formula.weights and {renamed[x]: weight for x, weight in weights.items() if x in renamed},
    )
    return smaller, prod((weights[x] for x in gone if x in weights), start=Fraction(1))


class _Clauses:
    def __init__(self, clauses: list[Clause]) -> None:
        self.all: set[Clause] = set()
        self.holding: defaultdict[int, set[Clause]] = defaultdict(set)
        self.steps = 0
        for clause in clauses:
            self.add(clause)

    def add(self, clause: Clause) -> None:
        self.all.add(clause)
        for literal in clause:
            self.holding[literal].add(clause)

    def remove(self, clause: Clause) -> None:
        self.all.remove(clause)
        for literal in clause:
            self.holding[literal].remove(clause)

    def subsumed(self, clause: Clause) -> bool:
        rarest = sorted(clause, key=lambda literal: len(self.holding[literal]))[:-1] or list(clause)
        self.steps += sum(len(self.holding[literal]) for literal in rarest) // 4
        return any(other <= clause for literal in rarest for other in self.holding[literal])

    def forget_defined(self, protected: set[int], clock: Clock) -> list[int]:
        """Forgets by resolution each defined variable that leaves no more clauses than it takes."""
        holding = self.holding
        variables = {abs(literal) for literal in holding} - protected
        queue = deque(sorted(variables, key=lambda x: (len(holding[x]) * len(holding[-x]), x)))
        waiting, forgotten = set(queue), []
        while queue and self.steps < _FORGETTING_STEPS:
            clock.tick()
            waiting.remove(x := queue.popleft())
            old = holding[x] | holding[-x]
            if (resolvents := self.resolvents(x)) is None:
                continue
            forgotten.append(x)
            for clause in old:
                self.remove(clause)
            for clause in resolvents:
                self.add(clause)
            neighbours = {abs(literal) for clause in old for literal in clause} - protected - waiting - {x}
            queue += sorted(neighbours)
            waiting |= neighbours
        return forgotten

    def resolvents(self, x: int) -> set[Clause] | None:
        if not 0 < len(self.holding[x]) * len(self.holding[-x]) <= _MOST_PAIRS:
            return None
        if_false, if_true = ([clause - {literal} for clause in self.holding[literal]] for literal in (x, -x))
        room = len(if_false) + len(if_true)
        self.steps += 10 * room + len(if_false) * len(if_true)
        resolvents = set()
        for first in if_false:
            negated = {-literal for literal in first}
            resolvents.update([first | second for second in if_true if negated.isdisjoint(second)])
        if len(resolvents) > 3 * room or not self.unsatisfiable(if_false + if_true):
            return None
        resolvents = {c for c in resolvents if not self.subsumed(c) and not any(d < c for d in resolvents)}
        return resolvents if len(resolvents) <= room else None

    def unsatisfiable(self, clauses: list[Clause]) -> bool:
        """False also if a few branches do not tell."""
        pending = [clauses]
        for _ in range(_DEFINITION_BRANCHES):
            if not pending:
                return True
            if not (left := pending.pop()):
                return False
            self.steps += 4 * len(left)
            if shortest := min(left, key=lambda clause: (len(clause), sorted(clause))):
                for literal in (-min(shortest), min(shortest)):
                    pending.append([clause - {-literal} for clause in left if literal not in clause])
        return False
