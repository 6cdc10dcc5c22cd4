"""CPOG and SCPOG proofs (Bryant, Nawrocki, Avigad and Heule), with all hints.

Each component becomes a node n of the graph, with one clause (guard or n). The guard holds the false
literals that the component's own clauses have lost, so the clause serves wherever the component comes up.
Hidden literals go into Skolem nodes, which are true by definition and so need no proof.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.core.dags.scopes import members
from nnf2trace.core.formula import Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.output import Write
from nnf2trace.proving.native._search import Logging, PythonSink, Scope, Sink, Solver, Space
from nnf2trace.proving.search.interval import Interval
from nnf2trace.proving.writers.writer import Subject, Writer

_CLAUSES_AT_ONCE = 1024


class Operation(NamedTuple):
    name: int
    first_clause: int  # the others of its definition follow, one for each argument
    is_product: bool
    arguments: Sequence[int]


class Proved(NamedTuple):
    """A component: unless a literal of the guard is true, the clause gives the node."""

    node: int
    guard: set[int]
    clause: int


class Arm(NamedTuple):
    """Under the negated guard and the decision, the hints give the product, or a conflict if there is none."""

    decision: int
    product: Operation | None
    guard: set[int]
    hints: list[int]


class Scpog(Writer):
    logging = Logging.GUARDED

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(subject, space, solver, write, clock)
        self.names = count(self.formula.variables + 1)
        self.entered: list[tuple[list[int], list[int]]] = []  # of each open branch: hints, and their literals
        self.arms: list[Arm] = []  # until their part is closed
        self.parts: dict[int, Proved] = {}
        self.units: dict[int, int] = {}  # for a literal that is false at the root, the clause that says so
        solver.push(0)  # lemmas leave out what holds at level 0, and only propagation may put it there
        # cake_scpog finds no unit in a clause that repeats it, so such a clause is stated again without.
        # And it takes a tautology as implied only if every path of the graph mentions its variable.
        self.copies: dict[int, int] = {}
        self.mentioned: dict[int, Proved] = {}
        for number, clause in enumerate(self.formula.clauses, 1):
            distinct = set(clause)
            if x := min((x for x in distinct if x > 0 and -x in distinct), default=0):
                if x not in self.mentioned:
                    self.mentioned[x] = self.mention(x)
            elif len(distinct) < len(clause):
                self.copies[number] = self.derive(sorted(distinct), set(), [number])

    def sink(self) -> Sink:
        return PythonSink(self)

    def mention(self, x: int) -> Proved:
        if not self.space.is_shown(x):
            return self.skolem([x])
        always, hints = self.either(x)
        return Proved(always, set(), self.derive([always], set(), hints))

    def either(self, x: int) -> tuple[int, list[int]]:
        """The node for x or not x, and hints that give a conflict if it is false."""
        low, high = self.product([-x]), self.product([x])
        total = self.sum((low.name, high.name), [low.first_clause + 1, high.first_clause + 1])
        return total.name, [
            total.first_clause + 1,
            total.first_clause + 2,
            low.first_clause,
            high.first_clause,
        ]

    def numbers(self, clauses: int) -> int:
        self.solver.next_number += clauses
        return self.solver.next_number - clauses

    def state(self, number: int, clause: Sequence[int], hints: Sequence[int]) -> int:
        self.out.lists(f"{number} a", clause, hints)
        return number

    def derive(self, clause: Sequence[int], lost: set[int], hints: list[int]) -> int:
        """The `lost` literals are false at the root, and their unit clauses come first."""
        return self.state(self.numbers(1), clause, [self.units[literal] for literal in lost] + hints)

    def product(self, arguments: Sequence[int]) -> Operation:
        return self.define(arguments, (), is_product=True)

    def sum(self, arguments: Sequence[int], hints: Sequence[int]) -> Operation:
        return self.define(arguments, hints, is_product=False)

    def define(self, arguments: Sequence[int], hints: Sequence[int], *, is_product: bool) -> Operation:
        name = next(self.names)
        operation = Operation(name, self.numbers(len(arguments) + 1), is_product, arguments)
        self.out.line(f"{operation.first_clause} {'p' if is_product else 's'} {name}", [*arguments, *hints])
        return operation

    def skolem(self, literals: Sequence[int]) -> Proved:
        name, unit_clause = next(self.names), self.numbers(1)
        self.out.line(f"{unit_clause} t {name}", literals)
        return Proved(name, set(), unit_clause)

    def reasons(self, literals: list[int] | None) -> tuple[list[int], list[int]]:
        lemmas, hints, used = self.solver.derivation(literals)
        for number, clause, own_hints in lemmas:
            self.state(number, clause, self.of_copies(own_hints))
        return self.of_copies(hints), used

    def of_copies(self, hints: list[int]) -> list[int]:
        return [self.copies.get(hint, hint) for hint in hints] if self.copies else hints

    def empty(self, decision: int) -> None:
        hints, used = self.reasons(None)
        self.arms.append(Arm(decision, None, set(used) - {-decision, 0}, hints))

    def enter(self, decision: int, literals: list[int]) -> None:
        hints, used = self.reasons(literals)
        self.entered.append((hints, used) if decision else ([], []))
        if decision:
            return
        for hint, clause in zip(hints, _clauses(used), strict=True):
            (literal,) = lost = set(clause).difference(self.units)
            self.units[-literal] = (
                hint if len(clause) == 1 else self.derive([literal], set(clause) - lost, [hint])
            )

    def leave(self, decision: int, literals: list[int], parts: list[int], free: Scope) -> None:
        hints, used = self.entered.pop()
        below = [self.parts[part] for part in parts]
        below += [
            self.mentioned[x] for x in (free.members() if self.mentioned else ()) if x in self.mentioned
        ]
        # The decision comes first, so that its defining clause is known.
        arguments = [decision] * bool(decision) + [literal for literal in literals if literal != decision]
        if (shown := self.formula.shown) is not None:
            if hidden := [literal for literal in arguments if abs(literal) not in shown]:
                below.append(self.skolem(hidden))
            arguments = [literal for literal in arguments if abs(literal) in shown]
        product = self.product(arguments + [part.node for part in below])
        guard = set(used).union(*[part.guard for part in below])
        guard.difference_update(literals, [-literal for literal in literals], [0])
        if not decision:
            hints = [self.units[-literal] for literal in literals]
        hints += [*[part.clause for part in below], product.first_clause]
        self.arms.append(Arm(decision, product, guard, hints))

    def witnessed(self, name: int, model: list[int]) -> None:
        self.parts[name] = self.skolem(model)

    def close(self, name: int, equivalences: list[Equivalence]) -> None:
        first, second = sorted([self.arms.pop(-2), self.arms.pop()], key=lambda arm: arm.product is not None)
        assert second.product
        node, first_link, second_link = second.product.name, [], []
        if first.product:
            exclusion = [first.product.first_clause + 1, second.product.first_clause + 1]
            total = self.sum((first.product.name, node), exclusion)
            node, first_link, second_link = total.name, [total.first_clause + 1], [total.first_clause + 2]
        # Literals that are false at the root stay out of guards: their unit clauses go into the hints.
        guard = first.guard.difference(self.units)
        lemma = self.derive(
            [*guard, second.decision, *[node] * len(first_link)],
            first.guard - guard,
            first_link + first.hints,
        )
        guard |= second.guard.difference(self.units)
        self.parts[name] = Proved(
            node,
            guard,
            self.derive([*guard, node], second.guard - guard, [lemma, *second_link, *second.hints]),
        )

    def finish(self, models: Interval) -> None:
        (branch,) = self.arms
        if branch.product is None:
            self.refuted(self.derive([], set(), branch.hints))
        else:
            self.out.text(f"r {branch.product.name}\n")
            self.proved(self.derive([branch.product.name], set(), branch.hints))
        super().finish(models)

    def refuted(self, empty_clause: int) -> None:
        self.out.text("r 0\n")

    def proved(self, root_clause: int) -> None:
        """SCPOG leaves the other direction to the checker."""


class Cpog(Scpog):
    """Goes on to delete every clause but the root's, which shows that the graph implies the formula."""

    def __init__(self, subject: Subject, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        self.stated: list[tuple[int, Sequence[int]]] = []
        self.operations: list[Operation] = []
        super().__init__(subject, space, solver, write, clock)

    def define(self, arguments: Sequence[int], hints: Sequence[int], *, is_product: bool) -> Operation:
        self.operations.append(super().define(arguments, hints, is_product=is_product))
        return self.operations[-1]

    def state(self, number: int, clause: Sequence[int], hints: Sequence[int]) -> int:
        self.stated.append((number, hints))
        return super().state(number, clause, hints)

    def refuted(self, empty_clause: int) -> None:
        """The root is a product whose one argument is the negation of a node that is always true."""
        if self.formula.variables:
            always, hints = self.either(1)
        else:
            nothing = self.product([])
            always, hints = nothing.name, [nothing.first_clause]
        root = self.product([-always])
        self.out.text(f"r {root.name}\n")
        root_clause = self.derive([root.name], set(), [empty_clause])
        for number in [*range(1, len(self.formula.clauses) + 1), *(number for number, _ in self.stated[:-2])]:
            self.out.line(f"d {number}", [empty_clause])
        self.out.line(f"d {empty_clause}", [root_clause, root.first_clause + 1, *hints])

    def proved(self, root_clause: int) -> None:
        for number, hints in reversed(self.stated[:-1]):
            self.out.line(f"d {number}", hints)
        clauses = self.formula.clauses
        for start in range(0, len(clauses), _CLAUSES_AT_ONCE):
            for number, hints in enumerate(
                self.falsifying(clauses[start : start + _CLAUSES_AT_ONCE]), start + 1
            ):
                self.out.line(f"d {number}", [*reversed(hints), root_clause])

    def falsifying(self, clauses: Sequence[Literals]) -> list[list[int]]:
        """For each clause, from the root down: defining clauses that make the root false if the clause is."""
        false: defaultdict[int, int] = defaultdict(int)  # by literal or node, a bit for each clause
        for bit, clause in enumerate(clauses):
            for literal in clause:
                false[literal] |= 1 << bit
        for name, _, is_product, arguments in self.operations:
            for argument in arguments if is_product else ():
                false[name] |= false[argument]
            if not is_product:
                false[name] = false[arguments[0]] & false[arguments[1]]
        hints: list[list[int]] = [[] for _ in clauses]
        root = self.operations[-1].name
        needed = defaultdict(int, {root: false[root]})
        for name, first_clause, is_product, arguments in reversed(self.operations):
            self.clock.tick()
            left = needed.pop(name, 0)
            for offset, argument in enumerate(arguments, 1):
                if taken := left & false[argument]:
                    needed[argument] |= taken
                    for bit in members(taken) if is_product or offset == 1 else ():
                        hints[bit].append(first_clause + offset * is_product)
                    left ^= taken * is_product
        return hints


def _clauses(numbers: Iterable[int]) -> list[list[int]]:
    """Splits at each 0."""
    clauses: list[list[int]] = [[]]
    for number in numbers:
        if number:
            clauses[-1].append(number)
        else:
            clauses.append([])
    return clauses[:-1]
