"""The clauses, lemmas and shown variables of a mice+ trace, and the lines that change them.

Each public method is the rule of that name in grammars/mice_plus.lark and docs/how-it-works/mice-plus.md.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from nnf2trace.checking.plain.hints import failing_hint
from nnf2trace.checking.plain.lines import Cube, Line, proper, variables
from nnf2trace.checking.weighing import Weighing
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock


class Shown:
    """The set S. It is kept as a difference from the formula's, which may have millions of variables."""

    def __init__(self, formula: Formula) -> None:
        self._given = range(1, formula.variables + 1) if formula.shown is None else formula.shown
        self._changed: set[int] = set()
        self.size = len(self._given)
        self.was_changed = False

    def __contains__(self, variable: int) -> bool:
        return (variable in self._given) != (variable in self._changed)

    def put(self, variable: int, *, shown: bool) -> None:
        self.was_changed = True
        if shown != (variable in self):
            self._changed ^= {variable}
            self.size += 1 if shown else -1

    def count(self, among: Collection[int]) -> int:
        return sum(variable in self for variable in among)


class Problem:
    def __init__(self, formula: Formula, clock: Clock) -> None:
        self.n = formula.variables
        self.clock = clock
        self.clauses: dict[int, Cube] = {}  # F
        self.lemmas: dict[int, Cube] = {}
        self.shown = Shown(formula)
        self.weighing = Weighing(formula)
        self.largest = self.n  # of the variables that a lemma may have
        self._last = 0
        self._images: dict[Cube, Cube] = {}  # each once, or a short line could cost much memory
        self._holding: defaultdict[int, set[int]] = defaultdict(set)  # the clauses of F, by literal
        for number, clause in enumerate(formula.clauses, 1):
            self._add(Line("formula", None), number, frozenset(clause))

    def clause(self, line: Line, number: int) -> Cube:
        """Of F, or a lemma."""
        found = self.clauses.get(number, self.lemmas.get(number))
        line.require(found is not None, "undefined", "clause", number)
        return found or frozenset()

    def end_steps(self) -> None:
        self.largest = self.n
        self.lemmas = {
            number: lemma for number, lemma in self.lemmas.items() if all(abs(x) <= self.n for x in lemma)
        }

    def relaxation(self) -> None:
        self.lemmas.clear()
        self._images.clear()
        self.weighing.relax()

    def _in_range(self, line: Line, literals: Iterable[int], limit: int) -> None:
        largest = max(variables(literals), default=0)
        line.require(largest <= limit, "undefined", "variable", largest)

    def _stated(self, line: Line, literals: Literals, limit: int) -> Cube:
        clause = frozenset(literals)
        self._in_range(line, clause, limit)
        return clause

    def _next(self, line: Line, number: int) -> int:
        self.clock.tick()
        self._last += 1
        line.require(number == self._last, "L-1", self._last)
        return self._last

    def _add(self, line: Line, number: int, clause: Cube) -> None:
        self.clauses[self._next(line, number)] = clause
        for literal in clause:
            self._holding[literal].add(self._last)

    def _erase(self, line: Line, number: int) -> Cube | None:
        if not line.require(number in self.clauses, "X-1", number):
            return None
        for literal in self.clauses[number]:
            self._holding[literal].remove(number)
        return self.clauses.pop(number)

    def _follows(self, line: Line, clause: Iterable[int], hints: Collection[int]) -> None:
        named = {hint: self.clause(line, hint) for hint in dict.fromkeys(hints)}
        failed = failing_hint(clause, ((hint, named[hint]) for hint in hints), self.clock)
        line.require(failed is None, "L-2", failed or "the end")

    def _twin(self, literal: int) -> int:
        return literal + self.n if literal > 0 else literal - self.n

    def _mirrored(self, literal: int) -> int:
        if abs(literal) <= self.n:
            return self._twin(literal)
        if abs(literal) <= 2 * self.n:
            return literal - self.n if literal > 0 else literal + self.n
        return literal

    def lemma(self, line: Line, number: int, literals: Literals, hints: Literals) -> None:
        """A lemma follows from F alone, whatever the path."""
        clause = self._stated(line, literals, self.largest)
        self._follows(line, clause, hints)
        self.lemmas[self._next(line, number)] = clause

    def forget_lemmas(self, line: Line, numbers: Literals) -> None:
        for number in numbers:
            line.require(self.lemmas.pop(number, None) is not None, "L-3", number)

    def mirror(self, line: Line, number: int, original: int) -> None:
        """If (M, M') is a pair of models, so is (M', M)."""
        image = frozenset(map(self._mirrored, self.clause(line, original)))
        self.lemmas[self._next(line, number)] = self._images.setdefault(image, image)

    def link(self, line: Line, number: int, literal: int) -> None:
        self._in_range(line, [literal], self.n)
        clause = frozenset([-abs(literal) - 2 * self.n, -literal, self._twin(literal)])
        self.lemmas[self._next(line, number)] = clause

    def addition(self, line: Line, number: int, literals: Literals, hints: Literals) -> None:
        clause = self._stated(line, literals, self.n)
        self._follows(line, clause, hints)
        self._add(line, number, clause)

    def erasure(self, line: Line, number: int, hints: Literals) -> None:
        """Lemmas are no hints here, for they may rest on the very clause."""
        if number in self.clauses:
            line.forbid([hint for hint in hints if hint == number or hint in self.lemmas], "X-2")
            self._follows(line, self.clauses[number], hints)
        self._erase(line, number)

    def weakening(self, line: Line, numbers: Literals) -> None:
        """F gains models, of which the lemmas need not hold."""
        self.lemmas.clear()
        for number in numbers:
            self.clock.tick()
            self._erase(line, number)

    def rat_addition(self, line: Line, number: int, pivot: int, others: Literals, groups: Literals) -> None:
        clause = self._stated(line, (pivot, *others), self.n)
        self._rat(line, clause, pivot, groups)
        self._add(line, number, clause)

    def rat_erasure(self, line: Line, number: int, pivot: int, groups: Literals) -> None:
        if (clause := self._erase(line, number)) is not None:
            line.require(pivot in clause, "T-2", pivot)
            self._rat(line, clause, pivot, groups)

    def _rat(self, line: Line, clause: Cube, pivot: int, groups: Literals) -> None:
        """A model of F that falsifies the clause stays a model when the hidden pivot is flipped."""
        self.lemmas.clear()
        line.require(abs(pivot) not in self.shown, "T-1", abs(pivot))
        hints: dict[int, dict[int, None]] = {0: {}}  # by partner, each once; 0 stands for none
        partner = 0
        for number in groups:
            self.clock.tick()
            if number > 0:
                line.require(partner, "T-4", number)
                hints[partner][number] = None
            else:
                line.require(-number > partner and -number in self._holding[-pivot], "T-4", number)
                partner = -number
                hints[partner] = {}
        for partner in sorted(self._holding[-pivot]):
            self.clock.tick()
            resolvent = clause | (self.clauses[partner] - {-pivot})
            if partner in hints:
                self._follows(line, resolvent, hints[partner])
            else:
                line.require(not proper(resolvent), "T-3", partner)

    def _defined(self, line: Line, x: int, number: int) -> None:
        """Padoa's test: two models that agree on the other shown variables agree on x."""
        others = self.clause(line, number) - {-x, self._twin(x)}
        linked = [-literal - 2 * self.n for literal in others]
        line.require(all(s != x and s in self.shown for s in linked), "H-4", number)

    def _hide(self, line: Line, literal: int) -> None:
        line.require(abs(literal) in self.shown, "H-1", abs(literal))
        self.shown.put(abs(literal), shown=False)

    def hide(self, line: Line, x: int, number: int) -> None:
        self._hide(line, x)
        self._defined(line, x, number)
        self.weighing.hide(line.line, x)

    def show(self, line: Line, x: int, number: int) -> None:
        self._in_range(line, [x], self.n)
        line.require(x not in self.shown, "H-2", x)
        self._defined(line, x, number)
        self.shown.put(x, shown=True)

    def hide_unit(self, line: Line, literal: int, number: int) -> None:
        self._hide(line, literal)
        line.require(self.clause(line, number) <= {literal}, "H-5", number)
        self.weighing.hide_unit(literal)

    def hide_equivalent(self, line: Line, x: int, literal: int, forth: int, back: int) -> None:
        line.require(abs(x) in self.shown, "H-1", abs(x))
        line.require(abs(x) != abs(literal), "H-6", abs(x))
        self._hide(line, literal)
        line.require(self.clause(line, forth) <= {-x, literal}, "H-5", forth)
        line.require(self.clause(line, back) <= {x, -literal}, "H-5", back)
        self.weighing.hide_equivalent(x, literal)
