"""The walk of a mice+ trace, to be held against docs/how-it-works/mice-plus.md. Each method reads one construct."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from nnf2trace.checking import conditions, gates
from nnf2trace.checking.gates import Gate
from nnf2trace.checking.long_lists import shrunk
from nnf2trace.checking.plain.lines import Cube, Line, proper, variables
from nnf2trace.checking.plain.steps import Problem
from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.core.dags.nodes import in_pairs
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.numbers import product
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source

_STEPS = ("mirror", "link", "addition", "erasure", "rat_addition", "rat_erasure")
_STEPS_ON_SHOWN = ("hide", "show", "hide_unit", "hide_equivalent")
_VERSION_2 = {
    *_STEPS,
    *_STEPS_ON_SHOWN,
    "forget_lemmas",
    "forget_parts",
    "blocking",
    "relaxation",
    "weakening",
}
_BRANCHES = ("branch", "blocking", "empty")
# Clauses, seeds and witnesses are sets, and a hint does nothing the second time. In these lists, given by their
# places among a rule's values, a repeat does count.
_KEEP_REPEATS = {
    "branch": (1,),  # the reasons
    "blocking": (1, 2),  # the reasons and the pivots
    "kernel": (1, 2),  # the pairs and their reasons
    "rat_addition": (3,),  # the groups of hints
    "rat_erasure": (2,),
    "forget_lemmas": (0,),
    "forget_parts": (0,),
    "weakening": (0,),
}


class Component(NamedTuple):
    variables: Collection[int]  # a set, or at the root a range
    clauses: frozenset[Cube]  # restricted to the variables


class Claim(NamedTuple):
    lower: int
    upper: int
    gate: int


class Rest:
    """What a branch has left of its component, and has not yet given to a part."""

    def __init__(self, component: Component, literals: Collection[int], clock: Clock) -> None:
        self._variables = component.variables
        self._clock = clock
        self.gone = {abs(literal) for literal in literals if abs(literal) in component.variables}
        self.clauses: set[Cube] = set()
        self._holding: defaultdict[int, list[Cube]] = defaultdict(list)  # by literal
        true, false = set(literals), {-literal for literal in literals}
        for clause in component.clauses:
            clock.tick()
            if clause.isdisjoint(true):
                self.clauses.add(left := clause - false)
                for literal in left:
                    self._holding[literal].append(left)

    def __contains__(self, variable: int) -> bool:
        return variable in self._variables and variable not in self.gone

    def holding(self, literal: int) -> set[Cube]:
        return self.clauses.intersection(self._holding.get(literal, ()))

    def drop_blocked(self, pivot: int) -> None:
        partners = self.holding(-pivot)
        for clause in self.holding(pivot):
            self._clock.tick()
            negations = {-literal for literal in clause if literal != pivot}
            if not any(map(negations.isdisjoint, partners)):
                self.clauses.remove(clause)

    def take(self, seeds: Collection[int]) -> Component:
        """The connected pieces that hold the seeds."""
        taken = [seed for seed in seeds if seed in self]
        clauses: set[Cube] = set()
        self.gone.update(taken)
        for variable in taken:
            for clause in self.holding(variable) | self.holding(-variable):
                self._clock.tick()
                self.clauses.remove(clause)
                clauses.add(clause)
                reached = variables(clause) - self.gone
                self.gone |= reached
                taken += reached
        return Component(frozenset(taken), frozenset(clauses))


class Rules:
    def __init__(self, formula: Formula, source: Source) -> None:
        self.clock = source.clock
        self.rows = grammar("mice_plus").rows(source)
        self.problem = Problem(formula, source.clock)
        self.shown = self.problem.shown
        self.version = 0
        self.path: set[int] = set()
        self.opened = 0
        self.closed: dict[int, tuple[Component, Claim]] = {}
        self.retracted: set[int] = set()
        self.gates: list[Gate] = []

    def next(self, wanted: str, *rules: str) -> tuple[Line, list[Any]]:
        """The next line of those rules, with its values. Lemmas and forgetting may stand anywhere."""
        for rule, number, *values in self.rows:
            line = Line(rule, number)
            self.clock.tick()
            line.require(self.version > 1 or rule not in _VERSION_2, "version")
            for at, value in enumerate(values):
                if type(value) is tuple and at not in _KEEP_REPEATS.get(rule, ()):
                    values[at] = shrunk(value, self.clock)
            if rule in ("lemma", "forget_lemmas"):
                getattr(self.problem, rule)(line, *values)
            elif rule == "forget_parts":
                self.forget_parts(line, *values)
            elif rule != "comment" and line.require(rule in rules, "order", wanted):
                return line, values
        line = Line("end", None)
        line.require("end" in rules, "order", wanted)
        return line, []

    def reduced(self, line: Line, number: int) -> set[int]:
        self.clock.tick()
        return {literal for literal in self.problem.clause(line, number) if -literal not in self.path}

    def claim(self, lower: int, upper: int, gate: Gate) -> Claim:
        self.gates.append(gate)
        return Claim(lower, upper, len(self.gates) - 1)

    def shown_among(self, own: Collection[int], gone: set[int]) -> tuple[int, list[int]]:
        """How many of a component's variables are shown and not gone, and which of those have weights."""
        weights = self.problem.weighing.of
        is_root = isinstance(own, range)  # it may be too long to go through
        shown = self.shown.size if is_root else self.shown.count(own)
        weighted = [x for x in (weights if is_root else own) if x > 0 and x in weights and x not in gone]
        return shown - self.shown.count(gone), weighted

    def root(self, *more_steps: str) -> Recursive[Claim]:
        """The steps, and then the branch on all that they leave."""
        problem = self.problem
        problem.largest = problem.n * (3 if self.version > 1 else 1)
        while True:
            line, values = self.next("a branch", *_BRANCHES, *_STEPS, *_STEPS_ON_SHOWN, *more_steps)
            if line.rule in _BRANCHES:
                break
            getattr(problem, line.rule)(line, *values)
        problem.end_steps()
        whole = Component(range(1, problem.n + 1), frozenset(filter(proper, problem.clauses.values())))
        return self.branch(whole, (), line, values)

    def relaxation(self) -> Recursive[Claim]:
        """A second root, before which clauses may leave F with no reason. Only its upper bound holds."""
        self.problem.relaxation()
        self.opened, self.closed, self.retracted, self.gates = 0, {}, set(), []
        return self.root("weakening")

    def weighed(self, upper: bool) -> int:
        """A bound of the root branch that has just ended, without the factor."""
        return gates.value(self.gates, self.problem.weighing.of, upper, self.clock)

    def next_branch(self, component: Component, decision: Literals) -> Recursive[Claim]:
        return self.branch(component, decision, *self.next("a branch", *_BRANCHES))

    def branch(
        self, component: Component, decision: Literals, line: Line, values: list[Any]
    ) -> Recursive[Claim]:
        literals = list(decision)
        self.path.update(decision)
        if line.rule == "empty":
            claim = self.empty(line, *values)
        else:
            claim = yield self.join(line, component, literals, *values)
        self.path.difference_update(literals)
        return claim

    def empty(self, line: Line, number: int) -> Claim:
        line.require(not self.reduced(line, number), "Z-1", number)
        return self.claim(0, 0, Gate(gates.EMPTY))

    def join(
        self,
        line: Line,
        component: Component,
        literals: list[int],
        size: int,
        reasons: Literals,
        pivots: Literals = (),
    ) -> Recursive[Claim]:
        """Extension and join: implied literals, blocked clauses, independent parts, and free variables."""
        for number in reasons:
            left = self.reduced(line, number)
            line.require(len(left) == 1 and left.isdisjoint(self.path), "B-1", number)
            for literal in sorted(left - self.path, key=abs)[:1]:
                line.require(abs(literal) in component.variables, "B-2", literal)
                literals.append(literal)
                self.path.add(literal)
        rest, first_inside = Rest(component, literals, self.clock), self.opened + 1
        for pivot in pivots:
            self.clock.tick()
            line.require(abs(pivot) in rest and abs(pivot) not in self.shown, "B-4", pivot)
            rest.drop_blocked(pivot)
        parts: list[Claim] = []
        for _ in range(size):
            parts.append((yield self.part(rest)))
        line.forbid([min(variables(clause), default=0) for clause in rest.clauses], "B-3")
        lower, upper = product(part.lower for part in parts), product(part.upper for part in parts)
        if size > 1 and lower == 0:
            self.retracted.update(range(first_inside, self.opened + 1))
        free, weighted = self.shown_among(component.variables, rest.gone)
        gate = Gate(gates.BRANCH, [part.gate for part in parts], literals, free, weighted)
        return self.claim(lower << free, upper << free, gate)

    def part(self, rest: Rest) -> Recursive[Claim]:
        line, values = self.next("a part", "decision", "kernel", "unknown", "reuse")
        if line.rule == "reuse":
            return self.reuse(line, rest, *values)
        name = self.opened = self.opened + 1
        if line.rule == "unknown":
            component, claim = self.unknown(line, rest, *values)
        else:
            component, claim = yield (self.decision if line.rule == "decision" else self.kernel)(
                line, rest, *values
            )
        self.closed[name] = component, claim
        return claim

    def take(self, line: Line, rest: Rest, seeds: Literals) -> Component:
        line.require(seeds, "P-1", 0)
        line.forbid([seed for seed in seeds if seed not in rest], "P-1")
        return rest.take(set(seeds))

    def decision(self, line: Line, rest: Rest, x: int, seeds: Literals) -> Recursive[tuple[Component, Claim]]:
        """Composition: the models with x false and those with x true differ on a shown variable."""
        line.require(x > 0 or self.version > 1, "version")
        component = self.take(line, rest, (abs(x), *seeds))
        line.require(abs(x) in self.shown, "P-2", abs(x))
        low = yield self.next_branch(component, (-x,))
        high = yield self.next_branch(component, (x,))
        gate = Gate(gates.DECISION, (low.gate, high.gate))
        return component, self.claim(low.lower + high.lower, low.upper + high.upper, gate)

    def kernel(
        self, line: Line, rest: Rest, seeds: Literals, pairs: Literals, reasons: Literals
    ) -> Recursive[tuple[Component, Claim]]:
        component = self.take(line, rest, seeds)
        core = yield self.next_branch(self.core(line, component, pairs, reasons), ())
        return component, self.claim(core.lower, core.upper, Gate(gates.KERNEL, (core.gate,), pairs))

    def core(self, line: Line, component: Component, pairs: Literals, reasons: Literals) -> Component:
        """The component implies prime literal equivalences, so substituting them keeps its count."""
        if not line.require(len(pairs) == len(reasons) and len(pairs) % 2 == 0, "K-1"):
            return component
        occurrences: Counter[int] = Counter()
        for literal in pairs:
            self.clock.tick()
            occurrences[abs(literal)] += 1
        line.forbid([v for v in occurrences if v not in component.variables], "K-2")
        line.forbid([v for v in variables(pairs[1::2]) if occurrences[v] > 1], "K-3")
        replacement: dict[int, int] = {}
        for (x, literal), (forth, back) in zip(in_pairs(pairs), in_pairs(reasons), strict=True):
            line.require(self.reduced(line, forth) <= {-x, literal}, "K-4", forth)
            line.require(self.reduced(line, back) <= {x, -literal}, "K-4", back)
            line.require(abs(x) in self.shown or abs(literal) not in self.shown, "K-5", abs(literal))
            self.problem.weighing.replace(line.line, literal, self.version)
            replacement |= {literal: x, -literal: -x}
        clauses = [frozenset(replacement.get(x, x) for x in clause) for clause in component.clauses]
        left = frozenset(component.variables) - variables(replacement)
        return Component(left, frozenset(filter(proper, clauses)))

    def unknown(self, line: Line, rest: Rest, seeds: Literals, literals: Literals) -> tuple[Component, Claim]:
        """Interval: at most all assignments of the shown variables count, and at least the witness."""
        component, witness = self.take(line, rest, seeds), frozenset(literals)
        if witness:
            line.require(proper(witness) and variables(witness) == component.variables, "U-1")
            line.require(all(clause & witness for clause in component.clauses), "U-2")
        size, weighted = self.shown_among(component.variables, set())
        gate = Gate(gates.WITNESSED if witness else gates.UNKNOWN, (), tuple(witness), size, weighted)
        return component, self.claim(int(bool(witness)), 1 << size, gate)

    def reuse(self, line: Line, rest: Rest, name: int) -> Claim:
        if not line.require(name in self.closed, "R-1", name):
            return self.claim(0, 0, Gate(gates.EMPTY))
        line.require(name not in self.retracted, "R-2", name)
        earlier, claim = self.closed[name]
        component = rest.take(earlier.variables)
        if line.require(component.variables == earlier.variables, "R-3", name):
            line.require(component.clauses == earlier.clauses, "R-4", name)
        return claim

    def forget_parts(self, line: Line, names: Literals) -> None:
        for name in names:
            line.require(self.closed.pop(name, None), "R-5", name)


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    with source.clock.stage("checking", lambda: source.done):
        return _verdict(formula, source)


def _verdict(formula: Formula, source: Source) -> Verdict:
    clock = source.clock
    rules, size = Rules(formula, source), [formula.variables, len(formula.clauses)]
    line, (rules.version, *stated) = rules.next("the header", "header")
    line.require(stated == size, "formula", *size)
    first = last = run(rules.root())
    weighing, circuit = rules.problem.weighing, rules.gates
    weighs = formula.weights is not None and not weighing.refolds
    lightest = rules.weighed(upper=False) if weighs else 0
    lower_dag, upper_dag = (
        gates.extractor(lambda: circuit, formula, rules.shown.was_changed, side, source.name, clock)
        for side in (False, True)
    )
    line, stated = rules.next("the bounds", "claim", "relaxation")
    if is_relaxed := line.rule == "relaxation":
        last = run(rules.relaxation())
        line, stated = rules.next("the bounds", "claim")
    rules.next("to end", "end")
    conditions.require_bounds(line.line, stated, first.lower, last.upper)
    weighted = weighing.result(lightest, rules.weighed(upper=True)) if weighs else None
    return Verdict(first.lower, last.upper, lower_dag, None if is_relaxed else upper_dag, weighted=weighted)
