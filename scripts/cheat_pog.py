"""A prover of CRAT, CPOG and SCPOG that works on a formula's truth table, and cheats on request.

It builds a random graph for a set of *rows*, assignments of the shown variables. Going *forward* it shows that the
formula implies the root, and going *backward* the converse. A graph that lacks rows needs a cheat on the way forward,
and one with too many a cheat on the way back. Other cheats give the right rows a wrong value.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import prod
from random import Random

from forging import (
    Cube,
    Forged,
    Propagation,
    Stuck,
    cubes,
    negated,
    odd_problem,
    one,
    propagation,
    restricted,
    some,
    spelled,
    variables,
    with_another_clause,
)
from instances import models, projections
from nnf2trace import Formula

# Each cheat, and the conditions that it breaks.
_FORWARD = {
    "hints_stop_short": ("N-2",),
    "hint_is_not_unit": ("N-2",),
    "lemma_is_its_own_hint": ("N-2",),
    "hints_left_to_the_checker": ("N-2",),
    "operation_is_its_own_argument": ("undefined",),
    "input_variable_defined": ("N-4",),
    "root_defined_again": ("N-4",),
    "definition_forgotten": ("N-6", "N-4"),
    "root_removed": ("N-7", "N-4"),
    "root_not_derived": ("F-1",),
}
_BACKWARD = {
    "input_overwritten": ("N-1",),
    "deletion_does_not_follow": ("N-2",),
    "deleted_clause_as_a_hint": ("N-2",),
    "input_forgotten": ("F-2",),
    "copy_of_an_input_forgotten": ("F-2",),
    "input_left": ("F-3",),
    "copy_of_an_input_left": ("F-3",),
    "row_without_a_model": ("F-4",),
    "witness_contradicts_itself": ("N-5",),
}
_OTHERS = {
    "another_clause": ("clause",),
    "factors_share_a_variable": ("N-5",),
    "terms_overlap": ("N-2",),
    "terms_overlap_outside_the_formula": ("N-3",),
    "shown_literal_in_a_skolem_node": ("N-8",),
    "operation_in_a_skolem_node": ("N-8",),
    "hidden_variables_counted": ("F-5",),
    # These prove the other kind of count, which is an input error.
    "projection_ignored": (),
    "projection_made_up": (),
}
CHEATS: dict[str, tuple[str, ...]] = {**_FORWARD, **_BACKWARD, **_OTHERS}
_REDEFINING = {"root_defined_again", "definition_forgotten", "root_removed"}
_ONLY_SCPOG = {
    "root_not_derived",
    "definition_forgotten",
    "row_without_a_model",
    "witness_contradicts_itself",
}

Rows = frozenset[Cube]
Clauses = dict[int, Cube]


class Writer:
    """The lines of a proof, and the clauses that they leave."""

    def __init__(self, formula: Formula, random: Random, cheats: frozenset[str]) -> None:
        self.random = random
        self.cheats = cheats
        self.unused = set(cheats)
        self.inputs = frozenset(range(1, formula.variables + 1))
        self.shown = self.inputs if formula.shown is None else formula.shown
        self.given = {number: frozenset(clause) for number, clause in enumerate(formula.clauses, 1)}
        self.clauses = dict(self.given)
        self.definitions: Clauses = {}
        self.lemmas: list[tuple[int, list[int]]] = []  # each with its hints
        self.shares = {
            sign * x: Fraction(1, 2) for x in self.inputs for sign in (1, -1)
        }  # of all assignments
        self.last_clause, self.last_variable = len(self.given), formula.variables
        self.lines: list[str] = []
        if self.takes("another_clause") or self.chance(0.3):
            self.lines += [f"{number} i {spelled(clause, random)}" for number, clause in self.given.items()]

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def takes(self, cheat: str) -> bool:
        self.unused.discard(cheat)
        return cheat in self.cheats

    def new_variable(self) -> int:
        self.last_variable += self.random.choice((1, 1, 1, 2, 1000))
        return self.last_variable

    def add(self, line: str, *clauses: Iterable[int]) -> Clauses:
        first = self.last_clause + self.random.choice((1, 1, 1, 3))
        added = dict(enumerate(map(frozenset, clauses), first))
        self.lines.append(f"{first} {line}")
        self.clauses |= added
        self.last_clause = max(added)
        return added

    def hinted(self, hints: Sequence[int], inferable: bool = False) -> str:
        if inferable and self.chance(0.1):
            return "* 0"
        twice = list(hints[:1]) if self.chance(0.1) else []
        return " ".join(map(str, [*twice, *hints, 0]))

    def define(self, name: int, share: Fraction, line: str, *clauses: Iterable[int]) -> int:
        self.definitions |= self.add(line, *clauses)
        self.shares |= {name: share, -name: 1 - share}
        return name

    def product(self, *arguments: int, name: int = 0) -> int:
        name = name or self.new_variable()
        share = Fraction(prod(self.shares.get(x, 0) for x in arguments))
        line = " ".join(map(str, ["p", name, *arguments, 0]))
        return self.define(name, share, line, [name, *negated(arguments)], *[(-name, x) for x in arguments])

    def sum(self, a: int, b: int, hints: str | None = None) -> int:
        if hints is None:
            hints = self.hinted(self.hints(negated([a, b]), dict(self.definitions), "as"), inferable=True)
        name, share = self.new_variable(), self.shares[a] + self.shares[b]
        return self.define(name, share, f"s {name} {a} {b} {hints}", (-name, a, b), (name, -a), (name, -b))

    def skolem(self, literals: Iterable[int]) -> int:
        name = self.new_variable()
        return self.define(name, Fraction(1), f"t {name} {spelled(literals, self.random)}", [name])

    def hints(self, clause: Cube, usable: Clauses, keyword: str = "a", bluffs: bool = False) -> list[int]:
        """For the clause, after the lemmas that a case analysis needs. Those are added to `usable`."""
        while not (found := propagation(usable, clause)).conflicts:
            if unassigned := self.inputs - variables(found.false):
                x = one(unassigned & self.shown or unassigned, self.random)
                self.lemma(clause | {self.random.choice((x, -x))}, usable, keyword, bluffs)
            else:
                raise Stuck
        return found.hints

    def lemma(self, clause: Cube, usable: Clauses, keyword: str = "a", bluffs: bool = False) -> int:
        """If it `bluffs`, the cases that have a countermodel get false hints."""
        found = propagation(usable, clause)
        if bluffs and not found.conflicts and self.inputs <= variables(found.false):
            hints, text = found.hints, self.bluff(clause, usable, found)
        else:
            hints = self.hints(clause, usable, keyword, bluffs)
            text = self.hinted(hints, inferable=keyword == "a")
        usable |= self.add(f"{keyword} {spelled(clause, self.random)} {text}", clause)
        self.lemmas.append((self.last_clause, hints))
        return self.last_clause

    def bluff(self, clause: Cube, usable: Clauses, found: Propagation) -> str:
        if self.takes("hints_stop_short"):
            return self.hinted(found.hints)
        if self.takes(
            "hint_is_not_unit"
        ):  # the other hints hold if one of its open literals is taken for true
            wide = one([number for number, own in usable.items() if len(own - clause) > 1], self.random)
            literal = one((usable[wide] - clause) & found.false, self.random)
            return self.hinted([wide, *propagation(usable, clause | {-literal}).hints])
        if self.takes("lemma_is_its_own_hint"):
            return self.hinted([self.last_clause + 1])
        if self.takes("hints_left_to_the_checker"):
            return "* 0"
        raise Stuck

    def delete(self, number: int, hints: Sequence[int]) -> None:
        text = self.hinted(hints, inferable=not self.cheats)
        self.lines.append(f"{'dc' if '*' in text or self.chance(0.5) else 'd'} {number} {text}")
        del self.clauses[number]

    def forget(self, number: int) -> None:
        is_added = number not in self.given
        self.lines.append(f"{'d' if is_added and self.chance(0.5) else 'D'} {number} 0")
        del self.clauses[number]

    def delete_lemmas(self) -> None:
        """Last first, so that each one's hints are still there."""
        while self.lemmas:
            self.delete(*self.lemmas.pop())


class Prover(Writer):
    def __init__(self, formula: Formula, random: Random, cheats: frozenset[str]) -> None:
        super().__init__(formula, random, cheats)
        self.models = frozenset(map(frozenset, models(formula)))
        self.rows = frozenset(restricted(model, self.shown) for model in self.models)
        self.hidden = self.inputs - self.shown
        self.deletes = _ONLY_SCPOG.isdisjoint(cheats) and self.chance(0.5)  # as CRAT and CPOG do

    def sample(self, rows: Iterable[Cube]) -> Rows:
        """At least one of them."""
        if not (listed := sorted(rows, key=sorted)):
            raise Stuck
        return frozenset(
            self.random.sample(listed, self.random.choice((1, self.random.randint(1, len(listed)))))
        )

    def cheats_here(self, cheat: str) -> bool:
        return cheat in self.unused and self.chance(0.3) and self.takes(cheat)

    def graph(self, rows: Rows, own: frozenset[int]) -> int:
        """A literal that is true in just these rows over these variables. SCPOG has no use for negations."""
        everything = frozenset(cubes(own))
        if not rows:
            return -self.product()
        if self.cheats_here("factors_share_a_variable"):
            return self.product(self.graph(rows, own), self.graph(rows | self.sample(everything), own))
        if self.cheats_here("terms_overlap"):
            a, b = self.graph(rows, own), self.graph(self.sample(rows), own)
            return self.sum(a, b, self.hinted(propagation(self.definitions, negated([a, b])).hints))
        if rows == everything and (not own or self.chance(0.8)):
            return self.product()
        if len(rows) == 1 and self.chance(0.8):
            (row,) = rows
            return min(row) if len(row) == 1 else self.product(*sorted(row))
        if self.deletes and self.chance(0.15):
            return -self.graph(everything - rows, own)
        if self.chance(0.25) and (first := self.sample(rows)) != rows:  # it may need structural lemmas
            return self.sum(self.graph(first, own), self.graph(rows - first, own))
        left = some(own, self.random)
        factors = [(frozenset(restricted(row, side) for row in rows), side) for side in (left, own - left)]
        if left and left != own and len(factors[0][0]) * len(factors[1][0]) == len(rows):
            return self.product(*[self.graph(*factor) for factor in factors])
        x = one(own, self.random)
        arms = [self.product(literal, self.graph(arm, own - {x})) for literal, arm in _arms(rows, x)]
        return self.sum(arms[0], arms[1]) if len(arms) > 1 else arms[0]

    def witnessed(self, rows: Rows, path: Cube) -> int:
        """Decides shown variables until one assignment of the hidden ones serves all rows that are left."""
        own = self.shown - variables(path)
        witnesses = [
            cube for cube in cubes(self.hidden) if all(path | row | cube in self.models for row in rows)
        ]
        if own and (not witnesses or self.chance(0.3)):
            x = one(own, self.random)
            arms = [
                self.product(literal, self.witnessed(arm, path | {literal}))
                for literal, arm in _arms(rows, x)
            ]
            return self.sum(arms[0], arms[1]) if len(arms) > 1 else arms[0]
        witness = self.random.choice(witnesses or list(cubes(self.hidden)))
        if not witnesses and self.takes("witness_contradicts_itself"):
            witness |= negated(witness)
            if not all(clause & (path | witness) for clause in self.given.values()):
                raise Stuck
        if own and self.cheats_here("shown_literal_in_a_skolem_node"):
            return self.skolem(witness | min(rows, key=sorted))
        if self.cheats_here("operation_in_a_skolem_node"):
            return self.skolem(witness | {self.product(self.graph(rows, own))})
        half = some(witness, self.random, self.random.choice((0.5, 1)))
        return self.product(self.skolem(half), self.graph(rows, own), self.skolem(witness - half))

    def root(self, rows: Rows) -> int:
        if self.takes("hidden_variables_counted"):
            own = variables(literal for clause in self.given.values() for literal in clause)
            if not own & self.hidden or len(own) > len(self.shown):  # the value would be no whole number
                raise Stuck
            self.skolem([])
            return self.graph(frozenset(restricted(model, own) for model in self.models), own)
        if self.takes("terms_overlap_outside_the_formula"):
            others = frozenset(cubes(self.shown)) - rows
            a, b = self.graph(others, self.shown), self.graph(self.sample(others), self.shown)
            if not self.deletes:
                raise Stuck
            hints = self.hints(negated([a, b]), dict(self.clauses), self.random.choice(("a", "as")))
            return -self.sum(a, b, self.hinted(hints))
        if not rows and (not self.deletes or self.chance(0.5)):
            return 0
        return self.witnessed(rows, Cube()) if self.hidden and rows else self.graph(rows, self.shown)

    def claimed_rows(self) -> Rows:
        rows = self.rows
        if self.takes("input_variable_defined"):
            x = self.product(name=one(self.shown, self.random))
            self.shares |= {x: Fraction(1, 2), -x: Fraction(1, 2)}
            rows = frozenset(row for row in rows if x in row)
        elif _FORWARD.keys() & (self.cheats - _REDEFINING):
            rows -= self.sample(rows)
        if _BACKWARD.keys() & self.cheats:
            rows |= self.sample(frozenset(cubes(self.shown)) - self.rows)
        return rows

    def forward(self, root: int) -> Clauses:
        """Returns the root's unit clause, or the empty one."""
        if self.takes("root_not_derived"):
            if root and self.chance(0.5):
                self.lemma(frozenset([root, -root]), {})
            return {}
        if self.takes("operation_is_its_own_argument"):
            name = self.new_variable()
            self.product(-name, name=name)
        goal = frozenset([root]) - {0}
        number = self.lemma(goal, dict(self.clauses), bluffs=True)
        self.lemmas.pop()
        return {number: goal}

    def backward(self, unit: Clauses) -> None:
        """Deletes the input clauses. The first must go, or the proof would be taken for SCPOG."""
        self.delete_lemmas()
        for number in self.random.sample(list(self.given), len(self.given)):
            clause, usable = self.given[number], self.definitions | unit
            may_stay = not self.given.keys() <= self.clauses.keys()
            if may_stay and self.chance(0.1) and propagation(usable, clause).conflicts:
                continue
            try:
                self.delete(number, self.hints(clause, usable))
            except Stuck:
                self.get_rid_of(number, may_stay)
            self.delete_lemmas()

    def get_rid_of(self, number: int, may_stay: bool) -> None:
        """An input clause that the root does not imply."""
        if self.takes("input_overwritten"):
            self.lines.append(f"{number} a 1 -1 0 0")
            self.delete(number, [])
        elif self.takes("deletion_does_not_follow"):
            self.delete(number, propagation(self.definitions, self.given[number]).hints)
        elif self.takes("deleted_clause_as_a_hint"):
            (copy,) = self.add(f"a {spelled(self.given[number], self.random)} {number} 0", self.given[number])
            self.delete(number, [copy])
            self.delete(copy, [self.random.choice((number, copy))])
        elif self.takes("input_forgotten"):
            self.forget(number)
        elif self.takes("copy_of_an_input_forgotten") or self.takes("copy_of_an_input_left"):
            (copy,) = self.add(f"a {spelled(self.given[number], self.random)} {number} 0", self.given[number])
            self.delete(number, [copy])
            if "copy_of_an_input_forgotten" in self.cheats:
                self.forget(copy)
        elif not (may_stay and self.takes("input_left")):
            raise Stuck

    def redefine(self, root: int, other: int, definition: Iterable[int]) -> None:
        if self.takes("definition_forgotten"):
            self.lines.append(f"D {' '.join(map(str, definition))} 0")
        elif self.takes("root_removed"):
            self.lines.append(f"do {root}")
        else:
            self.takes("root_defined_again")
        self.product(other, name=root)

    def prove(self) -> Fraction:
        """Returns the root's share of all assignments."""
        rows = self.claimed_rows()
        root, other = self.root(rows), 0
        if not _REDEFINING.isdisjoint(self.cheats):
            if not (other := self.root(self.sample(rows))) or not root:
                raise Stuck
            root = self.product(root)
        definition = [self.last_clause - 1, self.last_clause]
        if self.chance(0.2):  # an operation that serves nothing, and may have hidden variables
            definitions, clauses = dict(self.definitions), dict(self.clauses)
            spare = self.product(*some(self.inputs, self.random))
            if self.chance(0.5):
                self.lines.append(f"do {spare}")
                self.definitions, self.clauses = definitions, clauses
        unit = self.forward(root)
        if self.deletes:
            self.backward(unit)
        else:
            self.takes("row_without_a_model")
            for number in some([number for number, _ in self.lemmas], self.random):
                self.forget(number)
        if other:
            self.redefine(root, other, definition)
        if not root or self.cheats or self.chance(0.8):  # or else the last unit clause tells
            self.lines.insert(self.random.randint(0, len(self.lines)), f"r {root}")
        return self.shares.get(root, Fraction(0))


def _arms(rows: Rows, x: int) -> list[tuple[int, Rows]]:
    arms = [(literal, frozenset(row - {literal} for row in rows if literal in row)) for literal in (x, -x)]
    return [(literal, arm) for literal, arm in arms if arm]


def forge(random: Random, cheats: Sequence[str]) -> Forged:
    formula = stated = odd_problem(random)
    if "another_clause" in cheats:
        stated = with_another_clause(stated, random)
    if "projection_ignored" in cheats:
        if len(models(formula)) == len(projections(formula)) << formula.variables - len(
            formula.shown_variables()
        ):
            raise Stuck  # the hidden variables are free, so one graph may serve for both counts
        stated = replace(stated, shown=None)
    if "projection_made_up" in cheats:
        formula = replace(formula, shown=None)
    prover = Prover(stated, random, frozenset(cheats))
    share = prover.prove()
    if prover.unused - {"projection_ignored", "projection_made_up"}:
        raise Stuck
    return Forged(formula, "\n".join([*prover.lines, ""]), share * 2 ** len(prover.shown))
