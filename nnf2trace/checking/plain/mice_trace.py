"""The lines of a standard MICE trace as objects, each defined once and about this formula."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from nnf2trace.checking.long_lists import shrunk
from nnf2trace.checking.plain.lines import Cube, Line, variables
from nnf2trace.core import numbers
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.grammar import Row


@dataclass(eq=False)
class Component(Line):
    name: int
    variables: frozenset[int]
    clauses: frozenset[int]
    children: dict[int, Line] = field(default_factory=dict)
    statements: dict[int, "Absence"] = field(default_factory=dict)
    claims: dict[frozenset[int], dict[Cube, "Claim"]] = field(default_factory=lambda: defaultdict(dict))

    def claim(self, assumption: Cube) -> "Claim | None":
        """The claim under the assumption's literals that are about this component."""
        own = frozenset(literal for literal in assumption if abs(literal) in self.variables)
        return self.claims[variables(own)].get(own)


@dataclass(eq=False)
class Claim(Line):
    component: Component
    assumption: Cube
    count: int
    source: int  # an extension's sub-component, or a composition's refutation


@dataclass(eq=False)
class Absence(Line):
    component: Component
    refutation: int
    split: frozenset[int]
    assumption: Cube


class Trace:
    def __init__(self, formula: Formula, rows: Iterable[Row], clock: Clock) -> None:
        self.formula = formula
        self.clauses: dict[int, Cube] = {}
        self.components: dict[int, Component] = {}
        self.steps: dict[int, list[Literals]] = {}
        self.statements: list[Absence] = []
        self.claims: list[Claim] = []
        self._refutations: dict[int, Line] = {}
        self._headers = 0
        # Lines may come in any order, so definitions are taken first.
        ranks = {"header": 0, "clause": 0, "refutation": 0, "component": 1}
        statements = (row for row in rows if row[0] != "comment")
        for rule, line, *values in sorted(statements, key=lambda row: ranks.get(row[0], 2)):
            clock.tick()
            values = [shrunk(value, clock) if type(value) is tuple else value for value in values]
            getattr(self, f"_{rule}")(Line(rule, line), *values)
        Line("trace", None).require(self._headers, "header", formula.variables, len(formula.clauses))

    def _header(self, at: Line, *stated: int) -> None:
        self._headers += 1
        expected = self.formula.variables, len(self.formula.clauses)
        at.require(stated == expected and self._headers == 1, "header", *expected)

    def _clause(self, at: Line, number: int, literals: Literals) -> None:
        clauses = self.formula.clauses
        at.require(number <= len(clauses) and set(literals) == set(clauses[number - 1]), "clause", number)
        self.clauses[number] = frozenset(literals)

    def _refutation(self, at: Line, name: int) -> None:
        if _first(self._refutations, name, at):
            self.steps[name] = []

    def _step(self, at: Line, name: int, literals: Literals) -> None:
        if at.require(name in self.steps, "undefined", "refutation", name) and self._in_range(at, literals):
            self.steps[name].append(literals)

    def _component(self, at: Line, name: int, own: Literals, clauses: Literals) -> None:
        unknown = [number for number in clauses if number not in self.clauses]
        if self._in_range(at, own) and at.require(not unknown, "undefined", "clause", *unknown[:1]):
            _first(
                self.components, name, Component(at.rule, at.line, name, frozenset(own), frozenset(clauses))
            )

    def _child(self, at: Line, child: int, name: int) -> None:
        if self._defined(at, child) and self._defined(at, name):
            _first(self.components[name].children, child, at)

    def _absence(self, at: Line, refutation: int, name: int, split: Literals, assumed: Literals) -> None:
        if self._defined(at, name) and at.require(
            refutation in self.steps, "undefined", "refutation", refutation
        ):
            component = self.components[name]
            statement = Absence(at.rule, at.line, component, refutation, frozenset(split), frozenset(assumed))
            if self._in_range(at, split + assumed) and _first(component.statements, refutation, statement):
                self.statements.append(statement)

    def _model(self, at: Line, name: int, count: str, assumed: Literals) -> None:
        self._claim(at, name, 0, count, assumed)

    def _claim(self, at: Line, name: int, source: int, count: str, assumed: Literals) -> None:
        if self._defined(at, name) and self._in_range(at, assumed):
            component, assumption = self.components[name], frozenset(assumed)
            at.forbid(
                [x for x in assumption if -x in assumption or abs(x) not in component.variables], "assumption"
            )
            # So that no arithmetic is done on numbers that the trace has no variables for.
            # One that is only a little too long is left to its rule, which can say what is wrong.
            unassumed = max(0, len(component.variables) - len(assumption))
            at.require(len(count) <= unassumed // 3 + 9, "count", f"at most 2^{unassumed}")
            claim = Claim(at.rule, at.line, component, assumption, numbers.integer(count), source)
            if _first(component.claims[variables(assumption)], assumption, claim):
                self.claims.append(claim)

    _join = _model
    _extension = _composition = _claim

    def _defined(self, at: Line, name: int) -> bool:
        return at.require(name in self.components, "undefined", "component", name)

    def _in_range(self, at: Line, literals: Literals) -> bool:
        largest = max(map(abs, literals), default=0)
        return at.require(largest <= self.formula.variables, "undefined", "variable", largest)


def _first(table: dict[Any, Any], key: object, item: Line) -> bool:
    earlier = table.setdefault(key, item)
    return item.require(earlier is item, "repeated", earlier.line)
