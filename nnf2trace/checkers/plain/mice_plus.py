"""The rules of mice+, to be held against docs/mice-plus.md. Each method reads one construct of the trace."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from nnf2trace.checkers import gates
from nnf2trace.checkers.plain.hints import failing_hint
from nnf2trace.checkers.plain.mice_trace import Cube, Line, variables
from nnf2trace.checkers.verdict import Verdict
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.model.numbers import digits
from nnf2trace.runtime.clock import Progress
from nnf2trace.runtime.recursion import Recursive, run


class Component(NamedTuple):
    variables: frozenset[int]
    clauses: frozenset[Cube]  # restricted to the variables


@dataclass
class Claim:
    lower: int
    upper: int
    gate: int


def proper(clause: Cube) -> bool:
    return len(variables(clause)) == len(clause)


class Rest:
    """What a branch has left of its component, and has not yet given to a part."""

    def __init__(self, component: Component, path: set[int]) -> None:
        self.variables = set(component.variables - variables(path))
        self.clauses = defaultdict(list)  # by variable; an empty clause is under 0
        for clause in component.clauses:
            if clause.isdisjoint(path):
                left = frozenset(literal for literal in clause if -literal not in path)
                for variable in variables(left) or [0]:
                    self.clauses[variable].append(left)

    def take(self, seeds: frozenset[int]) -> Component:
        """The connected pieces that hold the seeds."""
        taken, clauses = list(seeds & self.variables), set()
        self.variables -= seeds
        for variable in taken:
            for clause in self.clauses.pop(variable, ()):
                clauses.add(clause)
                reached = variables(clause) & self.variables
                self.variables -= reached
                taken += reached
        return Component(frozenset(taken), frozenset(clauses))


class Rules:
    def __init__(self, formula: Formula, source: Source) -> None:
        self.formula = formula
        self.source = source
        self.rows = grammar("mice_plus").rows(source)
        self.clauses = {number: frozenset(clause) for number, clause in enumerate(formula.clauses, 1)}
        self.path: set[int] = set()
        self.opened = 0
        self.closed: dict[int, tuple[Component, Claim]] = {}
        self.retracted: set[int] = set()
        self.gates: list[gates.Gate] = []

    def next(self, wanted: str, *rules: str) -> tuple[Line, list[Any]]:
        """The next line of the walk. Lemmas may stand anywhere between them."""
        for rule, number, *values in self.rows:
            line = Line(rule, number)
            self.source.clock.tick()
            if rule == "lemma":
                self.lemma(line, *values)
            elif rule != "comment" and line.require(rule in rules, "order", wanted):
                return line, values
        line = Line("end", None)
        line.require("end" in rules, "order", wanted)
        return line, []

    def clause(self, line: Line, number: int) -> Cube:
        line.require(number in self.clauses, "undefined", "clause", number)
        return self.clauses.get(number, frozenset())

    def reduced(self, line: Line, number: int) -> set[int]:
        return {literal for literal in self.clause(line, number) if -literal not in self.path}

    def claim(self, lower: int, upper: int, *gate: Any) -> Claim:
        self.gates.append(gate)
        return Claim(lower, upper, len(self.gates) - 1)

    def lemma(self, line: Line, number: int, literals: Literals, hints: Literals) -> None:
        """A lemma follows from the formula alone, whatever the path."""
        line.require(number == len(self.clauses) + 1, "L-1", len(self.clauses) + 1)
        largest = max(variables(literals), default=0)
        line.require(largest <= self.formula.variables, "undefined", "variable", largest)
        failed = failing_hint(literals, [(hint, self.clause(line, hint)) for hint in hints])
        line.require(failed is None, "L-2", failed or "the end")
        self.clauses[len(self.clauses) + 1] = frozenset(literals)

    def branch(self, component: Component, decision: Literals) -> Recursive[Claim]:
        """Extension and join: implied literals, then independent parts, then free variables."""
        line, values = self.next("a branch", "branch", "empty")
        literals = list(decision)
        self.path.update(decision)
        if line.rule == "empty":
            line.require(not self.reduced(line, values[0]), "Z-1", values[0])
            self.path.difference_update(literals)
            return self.claim(0, 0, gates.EMPTY, 0, (), ())
        size, reasons = values
        for number in reasons:
            left = self.reduced(line, number)
            line.require(len(left) == 1 and left.isdisjoint(self.path), "B-1", number)
            for literal in sorted(left - self.path, key=abs)[:1]:
                line.require(abs(literal) in component.variables, "B-2", literal)
                literals.append(literal)
                self.path.add(literal)
        rest, first_inside = Rest(component, self.path), self.opened + 1
        parts = []
        lower = upper = 1
        for _ in range(size):
            parts.append((yield self.part(rest)))
            lower, upper = lower * parts[-1].lower, upper * parts[-1].upper
        line.forbid(rest.clauses, "B-3")
        if size > 1 and lower == 0:
            self.retracted.update(range(first_inside, self.opened + 1))
        self.path.difference_update(literals)
        free = len(rest.variables)
        return self.claim(lower << free, upper << free, gates.BRANCH, free, [p.gate for p in parts], literals)

    def part(self, rest: Rest) -> Recursive[Claim]:
        line, values = self.next("a part", "decision", "kernel", "unknown", "reuse")
        if line.rule == "reuse":
            return self.reuse(line, rest, *values)
        seeds = frozenset([values[0], *values[1]] if line.rule == "decision" else values[0])
        line.require(seeds and seeds <= rest.variables, "P-1", min(seeds - rest.variables, default=0))
        component = rest.take(seeds)
        name = self.opened = self.opened + 1
        if line.rule == "decision":
            low = yield self.branch(component, (-values[0],))
            high = yield self.branch(component, (values[0],))
            bounds = low.lower + high.lower, low.upper + high.upper
            claim = self.claim(*bounds, gates.DECISION, 0, (low.gate, high.gate), ())
        elif line.rule == "kernel":
            core = yield self.branch(self.core(line, component, *values[1:]), ())
            claim = self.claim(core.lower, core.upper, gates.KERNEL, 0, (core.gate,), values[1])
        else:
            claim = self.unknown(line, component, frozenset(values[1]))
        self.closed[name] = component, claim
        return claim

    def reuse(self, line: Line, rest: Rest, name: int) -> Claim:
        if not line.require(name in self.closed, "R-1", name):
            return self.claim(0, 0, gates.EMPTY, 0, (), ())
        line.require(name not in self.retracted, "R-2", name)
        earlier, claim = self.closed[name]
        component = rest.take(earlier.variables)
        if line.require(component.variables == earlier.variables, "R-3", name):
            line.require(component.clauses == earlier.clauses, "R-4", name)
        return claim

    def core(self, line: Line, component: Component, pairs: Literals, reasons: Literals) -> Component:
        """Kernel: the component implies prime literal equivalences, so substituting them keeps its count."""
        if not line.require(len(pairs) == len(reasons) and len(pairs) % 2 == 0, "K-1"):
            return component
        line.forbid(variables(pairs) - component.variables, "K-2")
        occurrences = Counter(map(abs, pairs))
        line.forbid([v for v in variables(pairs[1::2]) if occurrences[v] > 1], "K-3")
        replacement: dict[int, int] = {}
        for (x, literal), (forth, back) in zip(_twos(pairs), _twos(reasons), strict=True):
            line.require(self.reduced(line, forth) <= {-x, literal}, "K-4", forth)
            line.require(self.reduced(line, back) <= {x, -literal}, "K-4", back)
            replacement |= {literal: x, -literal: -x}
        clauses = [frozenset(replacement.get(x, x) for x in clause) for clause in component.clauses]
        return Component(component.variables - variables(replacement), frozenset(filter(proper, clauses)))

    def unknown(self, line: Line, component: Component, witness: Cube) -> Claim:
        """Interval: at most all assignments are models, and at least the witness."""
        if witness:
            line.require(proper(witness) and variables(witness) == component.variables, "U-1")
            line.require(all(clause & witness for clause in component.clauses), "U-2")
        kind, size = gates.WITNESSED if witness else gates.UNKNOWN, len(component.variables)
        return self.claim(int(bool(witness)), 1 << size, kind, size, (), tuple(witness))


def _twos(numbers: Literals) -> Iterator[tuple[int, int]]:
    return zip(numbers[::2], numbers[1::2], strict=True)


def check(formula: Formula, source: Source, strict: bool, jobs: int) -> Verdict:
    source.clock.stage(lambda: Progress("checking", source.done))
    rules, n = Rules(formula, source), formula.variables
    line, (_, *stated) = rules.next("the header", "header")
    line.require(stated == [n, len(formula.clauses)], "formula", n, len(formula.clauses))
    whole = Component(frozenset(range(1, n + 1)), frozenset(filter(proper, rules.clauses.values())))
    root = run(rules.branch(whole, ()))
    line, stated = rules.next("the bounds", "claim")
    proved = [digits(root.lower), digits(root.upper)]
    line.require(stated == proved, "bounds", *proved)
    rules.next("to end", "end")
    return Verdict(
        root.lower,
        root.upper,
        lambda: gates.dag(rules.gates, n, False),
        lambda: gates.dag(rules.gates, n, True),
    )
