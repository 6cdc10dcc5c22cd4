"""The rules of CRAT, CPOG and SCPOG: a proof that a formula is equivalent to a graph of sums and products.

docs/how-it-works/cpog.md says why they are sound. The plain and the fast checker differ only in their store of clauses.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from nnf2trace.checking import conditions
from nnf2trace.checking.long_lists import shrunk
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core import limits
from nnf2trace.core.dags import evaluation
from nnf2trace.core.dags.builder import reachable
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, Node
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.weights import shown_weights
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source

_CLAUSES_AT_ONCE = 4096
_SPARE_ARGUMENTS = 2**16  # a product may repeat a constant
_MASK_BITS = 2**30  # for the dependencies of all operations together
_RULES = {
    "inferred_addition": "addition",
    "inferred_sum": "sum",
    "inferred_deletion": "deletion",
    "crat_deletion": "deletion",
}
# A clause is a set, and a hint does nothing the second time. In the lists of these rules a repeat does count.
_KEEP_REPEATS = ("product", "skolem", "forgetting")


class Store(Protocol):
    def add(self, number: int, clause: Sequence[int], /) -> None: ...
    def remove(self, number: int, /) -> None: ...
    def failing_hint(self, clause: Sequence[int], hints: Sequence[int], /) -> int | None:
        """None if the clause follows. Else the hint that is absent or not unit, or 0 if there is no conflict."""


class Operation(NamedTuple):
    is_product: bool
    arguments: Literals
    clauses: range
    line: int | None


class Rules:
    def __init__(self, formula: Formula, store: Store, source: Source) -> None:
        self.formula = formula
        self.store = store
        self.source = source
        self.clauses: dict[int, Literals] = {}  # those that are not deleted
        self.short: set[int] = set()  # the empty and the unit clauses among them
        self.defining: set[int] = set()
        self.structural: set[int] = set()  # the defining clauses, and those that follow from them alone
        self.operations: dict[int, Operation] = {}
        self.skolem: set[int] = set()  # the operations that are Skolem nodes, and count as products
        self.removed: set[int] = set()
        self.declared_root: int | None = None
        self.forgetful = False  # a clause was deleted without proof
        self.last = 0
        self.rule = ""
        self.line: int | None = None
        self._holding: defaultdict[int, set[int]] | None = None  # only for `*` hints and `do`
        for number, clause in enumerate(formula.clauses, 1):
            self.add(number, clause)

    def fail(self, condition: str, *witness: object) -> None:
        conditions.broken(condition, self.rule, self.line, witness)

    def require(self, holds: object, condition: str, *witness: object) -> bool:
        if not holds:
            self.fail(condition, *witness)
        return bool(holds)

    def add(self, number: int, clause: Literals) -> None:
        self.require(number > self.last, "N-1", self.last)
        self.last = max(self.last, number)
        self.clauses[number] = clause
        self.store.add(number, clause)
        if len(set(clause)) < 2:
            self.short.add(number)
        if self._holding is not None:
            for literal in clause:
                self._holding[literal].add(number)

    def drop(self, number: int) -> Literals:
        self.store.remove(number)
        self.short.discard(number)
        for literal in self.clauses[number] if self._holding is not None else ():
            self.holding(literal).discard(number)
        return self.clauses.pop(number)

    def holding(self, literal: int) -> set[int]:
        if self._holding is None:
            self._holding = defaultdict(set)
            for number, clause in self.clauses.items():
                for own in clause:
                    self._holding[own].add(number)
        return self._holding[literal]

    def declared(self, literals: Iterable[int]) -> bool:
        n, operations = self.formula.variables, self.operations
        unknown = [x for x in map(abs, literals) if x > n and (x not in operations or x in self.removed)]
        return self.require(not unknown, "undefined", "variable", *unknown[:1])

    def follows(self, clause: Literals, hints: Sequence[int] | None, structurally: bool = False) -> None:
        """By reverse unit propagation. With no hints, they are inferred."""
        if hints is None:
            hints = self.inferred(clause, structurally)
        if structurally and not self.structural.issuperset(hints):
            self.fail("N-3", min(set(hints) - self.structural))
        if (failed := self.store.failing_hint(clause, hints)) is not None:
            self.fail("N-2", failed or "the end")

    def inferred(self, clause: Literals, structurally: bool) -> list[int]:
        false, hints = set(clause), []
        pending = deque([*self.short, *(number for literal in false for number in self.holding(literal))])
        while pending:
            self.source.clock.tick()
            number = pending.popleft()
            left = set(self.clauses[number]) - false
            allowed = number in self.structural or not structurally
            if allowed and len(left) < 2 and not any(-literal in false for literal in left):
                hints.append(number)
                if not left:
                    break
                false.add(lost := -left.pop())
                pending += self.holding(lost)
        return hints

    def on_input(self, number: int, clause: Literals) -> None:
        given = self.formula.clauses
        self.require(number <= len(given) and set(clause) == set(given[number - 1]), "clause", number)

    def on_addition(
        self, number: int, clause: Literals, hints: Literals | None = None, structurally: bool = False
    ) -> None:
        if self.declared(clause):
            self.follows(clause, hints, structurally)
            self.add(number, clause)

    def on_structural(self, number: int, clause: Literals, hints: Literals) -> None:
        self.on_addition(number, clause, hints, structurally=True)
        self.structural.add(number)

    def is_hidden(self, literal: int) -> bool:
        return abs(literal) <= self.formula.variables and not self.formula.shows(literal)

    def define(self, number: int, name: int, arguments: Literals, *, is_product: bool) -> None:
        """A sum is the negated product of its negated arguments."""
        self.require(name > self.formula.variables and name not in self.operations, "N-4", name)
        sign = 1 if is_product else -1
        clauses = range(number, number + len(arguments) + 1)
        if clauses[-1] > limits.IDENTIFIER:
            raise self.source.error(
                f"its clauses go past the limit of {limits.IDENTIFIER:,} on numbers", self.line
            )
        self.add(number, (sign * name, *[-sign * argument for argument in arguments]))
        for own, argument in zip(clauses[1:], arguments, strict=True):
            if own % 1024 == 0:
                self.source.clock.tick()
            self.add(own, (-sign * name, sign * argument))
        self.defining.update(clauses)
        self.structural.update(clauses)
        self.operations[name] = Operation(is_product, arguments, clauses, self.line)

    def refuse_too_many(self, arguments: Literals) -> None:
        if len(arguments) > self.formula.variables + len(self.operations) + _SPARE_ARGUMENTS:
            raise self.source.error("the node has far more arguments than there are variables", self.line)

    def on_product(self, number: int, name: int, arguments: Literals) -> None:
        self.refuse_too_many(arguments)
        if self.declared(arguments):
            self.define(number, name, arguments, is_product=True)

    def on_sum(self, number: int, name: int, first: int, second: int, hints: Literals | None = None) -> None:
        """The arguments must exclude each other whatever the formula says, or their counts would not add up."""
        if self.declared((first, second)):
            self.follows((-first, -second), hints, structurally=True)
            self.define(number, name, (first, second), is_product=False)

    def on_skolem(self, number: int, name: int, literals: Literals) -> None:
        """It is defined as true. Only N-5 and F-4 take it for the product of its literals."""
        if not self.formula.is_projected:
            raise self.source.error(
                "a Skolem node belongs to a projected count, but the formula hides no variable", self.line
            )
        self.refuse_too_many(literals)
        distinct = tuple(dict.fromkeys(literals))
        if (other := next((x for x in distinct if not self.is_hidden(x)), None)) is not None:
            self.fail("N-8", other)
        self.define(number, name, (), is_product=True)
        self.operations[name] = self.operations[name]._replace(arguments=distinct)
        self.skolem.add(name)

    def deletable(self, number: int) -> bool:
        present = self.require(number in self.clauses, "undefined", "clause", number)
        return present and self.require(number not in self.defining, "N-6", number)

    def on_deletion(self, number: int, hints: Literals | None = None) -> None:
        if self.deletable(number):
            clause = self.drop(number)
            if (
                hints == ()
                and number > len(self.formula.clauses)
                and set(clause).isdisjoint(-x for x in clause)
            ):
                self.forgetful = True
            else:
                self.follows(clause, hints)

    def on_forgetting(self, numbers: Literals) -> None:
        for number in filter(self.deletable, numbers):
            self.drop(number)
            self.forgetful = True

    def on_removal(self, name: int) -> None:
        if self.declared([name]) and self.require(name in self.operations, "undefined", "operation", name):
            for number in self.operations[name].clauses:
                self.drop(number)
            users = self.holding(name) | self.holding(-name)
            self.require(not users, "N-7", min(users, default=0))
            self.removed.add(name)

    def on_root(self, literal: int) -> None:
        self.declared_root = literal

    def require_decomposed(self) -> None:
        """A product's arguments depend on different input variables. Those are taken some at a time,
        since a mask of them all for each operation could take quadratic memory."""
        arguments = {
            abs(literal) for operation in self.operations.values() for literal in operation.arguments
        }
        inputs = sorted(x for x in arguments if x <= self.formula.variables)
        at_once = max(2**10, min(2**14, _MASK_BITS // (len(self.operations) + 1)))
        for start in range(0, len(inputs), at_once):
            below = {x: 1 << bit for bit, x in enumerate(inputs[start : start + at_once])}
            for name, operation in self.operations.items():
                self.source.clock.tick()
                self.line, union = operation.line, 0
                for own in filter(None, map(below.get, map(abs, operation.arguments))):
                    if operation.is_product and (shared := union & own):
                        self.rule = "skolem" if name in self.skolem else "product"
                        self.fail("N-5", inputs[start + shared.bit_length() - 1])
                    union |= own
                below[name] = union

    def root(self) -> int:
        """The literal that the formula is equivalent to on the shown variables, or 0 if it has no model."""
        self.rule, self.line = "proof", None
        inputs = len(self.formula.clauses)
        left = {number: set(clause) for number, clause in self.clauses.items() if number not in self.defining}
        root = self.declared_root
        units = [literal for number in sorted(self.short, reverse=True) for literal in self.clauses[number]]
        if root == 0:
            self.require(set() in left.values(), "F-1", "the empty clause")
            return 0
        root = root or next(iter(units), 0)
        self.require(root in units, "F-1", "the root's unit clause")
        if self.formula.is_projected:
            self.require_shown(root)
        if all(number in left for number in range(1, inputs + 1)):
            self.require_entailed(root)
        else:
            self.require(not self.forgetful, "F-2")
            for number in sorted(left, reverse=True):  # the notes' last example leaves its lemmas behind
                if left[number] != {root}:
                    clause = self.drop(number)
                    hints = self.inferred(clause, structurally=False)
                    self.require(self.store.failing_hint(clause, hints) is None, "F-3", number)
        return root

    def require_shown(self, root: int) -> None:
        """The root depends on no hidden variable. Operations that only serve the proof may."""
        below = {abs(root)}
        for name, operation in reversed(self.operations.items()):
            self.source.clock.tick()
            if name in below and name not in self.skolem:
                below.update(map(abs, operation.arguments))
        hidden = min(filter(self.is_hidden, below), default=0)
        if hidden and not self.skolem:
            raise self.source.error(
                "the formula is projected, but the proof's graph has hidden variables and no Skolem node;"
                " --unprojected checks this proof as one of the count on all variables"
            )
        self.require(not hidden, "F-5", hidden)

    def require_entailed(self, root: int) -> None:
        """SCPOG: the root implies each input clause. A product does if an argument does, and a sum if both do."""
        given = self.formula.clauses
        for start in range(0, len(given), _CLAUSES_AT_ONCE):
            implied: defaultdict[int, int] = defaultdict(int)  # by literal, a bit for each clause
            open_clauses = 0
            for bit, clause in enumerate(given[start : start + _CLAUSES_AT_ONCE]):
                if set(clause).isdisjoint(-literal for literal in clause):
                    open_clauses |= 1 << bit
                    for literal in clause:
                        implied[literal] |= 1 << bit
            for name, (is_product, arguments, _, _) in self.operations.items():
                self.source.clock.tick()
                if is_product:
                    for argument in arguments:
                        implied[name] |= implied[argument]
                else:
                    implied[name] = implied[arguments[0]] & implied[arguments[1]]
            missed = open_clauses & ~implied[root]
            self.require(not missed, "F-4", start + missed.bit_length())

    def dag(self, root: int) -> Dag:
        n = self.formula.variables
        nodes = {0: Node(Kind.DECISION)}

        def node(literal: int) -> int:
            if literal not in nodes:
                leaf = abs(literal) <= n
                nodes[literal] = (
                    Node(Kind.DECOMPOSED, (), None, (literal,))
                    if leaf
                    else Node(Kind.COMPLEMENT, [((), -literal)])
                )
            return literal

        for name, (is_product, arguments, _, _) in self.operations.items():
            arguments = () if name in self.skolem else arguments
            literals = tuple([x for x in arguments if abs(x) <= n]) if is_product else ()
            arcs = [((), node(x)) for x in arguments if abs(x) > n or not is_product]
            nodes[name] = Node(Kind.DECOMPOSED if is_product else Kind.DECISION, arcs, None, literals)
        return Dag(reachable(nodes, node(root)), "cpog", n)


def check(formula: Formula, source: Source, store: Store) -> Verdict:
    with source.clock.stage("checking", lambda: source.done):
        rules = Rules(formula, store, source)
        for rule, rules.line, *values in grammar("cpog").rows(source):
            if rule != "comment":
                source.clock.tick()
                for at, value in enumerate(values):
                    if type(value) is tuple and rule not in _KEEP_REPEATS:
                        values[at] = shrunk(value, source.clock)
                rules.rule = _RULES.get(rule) or rule
                getattr(rules, f"on_{rules.rule}")(*values)
        rules.require_decomposed()
        dag = rules.dag(rules.root())
    shown = len(formula.shown_variables())
    count, weighted = int(evaluation.count(dag, shown, None, source.clock)), None
    if formula.weights is not None:
        with source.clock.stage("weighing"):
            weight = evaluation.count(dag, shown, shown_weights(formula), source.clock)
        weighted = weight, weight
    return Verdict(count, count, lambda: dag, weighted=weighted)
