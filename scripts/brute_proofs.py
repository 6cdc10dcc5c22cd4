"""Valid mice+ 2 traces of small formulas, by brute force and at random, with every kind of line.

It shares no code with the product, and takes liberties that the product's writers do not: it enters branches
without models, joins pieces into one part, and uses lemmas that hold only in their context.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import combinations
from math import prod
from random import Random
from typing import NamedTuple

from instances import satisfies
from nnf2trace import Formula

Clause = frozenset[int]


class Component(NamedTuple):
    variables: frozenset[int]
    clauses: frozenset[Clause]


class Bounds(NamedTuple):
    lower: int
    upper: int


def _negated(literals: Iterable[int]) -> Clause:
    return frozenset(-literal for literal in literals)


def _is_tautology(clause: Clause) -> bool:
    return not clause.isdisjoint(_negated(clause))


def _propagate(clauses: Mapping[int, Clause], false: set[int]) -> list[int] | None:
    """The hints up to a conflict, if there is one."""
    hints: list[int] = []
    while True:
        for number, clause in clauses.items():
            left = clause - false
            if len(left) < 2 and false.isdisjoint(_negated(left)):
                hints.append(number)
                if not left:
                    return hints
                false |= _negated(left)
                break
        else:
            return None


def _hints(clauses: Mapping[int, Clause], clause: Clause) -> list[int] | None:
    return [] if _is_tautology(clause) else _propagate(clauses, set(clause))


def _countermodel(clauses: Iterable[Clause], clause: Clause) -> Clause | None:
    """The false literals of a model of the clauses that falsifies `clause`."""
    numbered, false = dict(enumerate(clauses)), set(clause)
    if _is_tautology(clause) or _propagate(numbered, false) is not None:
        return None
    for own in numbered.values():
        if own.isdisjoint(_negated(false)):
            x = min(own - false)
            found = _countermodel(numbered.values(), frozenset({*false, x}))
            return found or _countermodel(numbered.values(), frozenset({*false, -x}))
    return frozenset(false)


class Steps:
    def __init__(self, formula: Formula, random: Random) -> None:
        self.random = random
        self.n = formula.variables
        self.variables = range(1, self.n + 1)
        self.clauses = dict(enumerate(map(frozenset, formula.clauses), 1))
        self.lemmas: dict[int, Clause] = {}
        self.last = len(formula.clauses)
        self.shown = set(self.variables if formula.shown is None else formula.shown)
        given = formula.weights or {}
        self.weights = {
            literal: given.get(literal, Fraction(1)) if x in self.shown else Fraction(1)
            for x in self.variables
            for literal in (x, -x)
        }
        self.lines = [f"p mice+ 2 {self.n} {self.last}"]

    def write(self, *words: object) -> None:
        self.lines.append(" ".join(map(str, words)))

    def number(self, table: dict[int, Clause], clause: Iterable[int], kind: str, *words: object) -> int:
        self.last += 1
        self.write(kind, self.last, *words)
        table[self.last] = frozenset(clause)
        return self.last

    def implies(self, literals: Iterable[int]) -> bool:
        return _countermodel((self.clauses | self.lemmas).values(), frozenset(literals)) is None

    def lemma(self, literals: Iterable[int]) -> int:
        """Of a clause that is implied, by cases where propagation is not enough."""
        clause, known = frozenset(literals), self.clauses | self.lemmas
        false = set(clause)
        hints = [] if _is_tautology(clause) else _propagate(known, false)
        if hints is None:
            x = min(next(own for own in known.values() if own.isdisjoint(_negated(false))) - false)
            hints = [self.lemma(clause | {x}), self.lemma(clause | {-x})]
        return self.number(self.lemmas, clause, "l", *clause, 0, *hints, 0)

    def forget_lemmas(self) -> None:
        numbers = [number for number in self.lemmas if self.random.random() < 0.5]
        self.write("fl", *numbers, 0)
        for number in numbers:
            del self.lemmas[number]

    def literal(self, variables: Iterable[int]) -> int:
        """0 if there are none."""
        return self.random.choice(sorted(variables) or [0]) * self.random.choice((1, -1))

    def hidden(self) -> set[int]:
        return set(self.variables) - self.shown

    def add(self, literals: Iterable[int] | None = None) -> None:
        clause = frozenset([self.literal(self.variables) for _ in range(3)] if literals is None else literals)
        if self.implies(clause):
            hint = [self.lemma(clause)] * (not _is_tautology(clause))
            self.number(self.clauses, clause, "a", *clause, 0, *hint, 0)

    def others(self, number: int) -> dict[int, Clause]:
        return {other: clause for other, clause in self.clauses.items() if other != number}

    def erase(self) -> None:
        for number, clause in list(self.clauses.items()):
            if self.random.random() < 0.7 and (hints := _hints(self.others(number), clause)) is not None:
                self.write("e", number, *hints, 0)
                del self.clauses[number]

    def groups(self, clauses: Mapping[int, Clause], clause: Clause, pivot: int) -> list[int] | None:
        groups = []
        for number, partner in clauses.items():
            if -pivot in partner:
                if (hints := _hints(clauses, clause | (partner - {-pivot}))) is None:
                    return None
                groups += [-number, *hints] * (bool(hints) or self.random.random() < 0.3)
        return groups

    def rat_add(self) -> None:
        pivot = self.literal(self.hidden())
        others = [self.literal(self.variables) for _ in range(self.random.randrange(3))]
        if pivot and (groups := self.groups(self.clauses, frozenset([pivot, *others]), pivot)) is not None:
            self.number(self.clauses, [pivot, *others], "ra", pivot, *others, 0, *groups, 0)
            self.lemmas.clear()

    def rat_erase(self, pivot: int = 0) -> None:
        pivot = pivot or self.literal(self.hidden())
        for number, clause in list(self.clauses.items()):
            if pivot in clause and (groups := self.groups(self.others(number), clause, pivot)) is not None:
                self.write("re", number, pivot, *groups, 0)
                del self.clauses[number]
                self.lemmas.clear()

    def eliminate(self) -> None:
        x = self.literal(self.hidden())
        sides = [[clause - {y} for clause in self.clauses.values() if y in clause] for y in (x, -x)]
        if x and prod(map(len, sides)) < 7:
            for clause in sides[0]:
                for partner in sides[1]:
                    self.add(clause | partner)
            self.rat_erase(x)
            self.rat_erase(-x)

    def twin(self, literal: int) -> int:
        return literal + self.n if literal > 0 else literal - self.n

    def define(self) -> None:
        """Hides or shows a variable, by Padoa's test."""
        x = self.random.choice(self.variables)
        for number, clause in self.clauses.items():
            if (image := frozenset(map(self.twin, clause))) not in self.lemmas.values():
                self.number(self.lemmas, image, "t", number)
        for s in self.shown - {x}:
            forth = self.number(self.lemmas, [-s - 2 * self.n, -s, self.twin(s)], "q", s)
            back = ("t", forth) if self.random.random() < 0.5 else ("q", -s)
            self.number(self.lemmas, [-s - 2 * self.n, s, -self.twin(s)], *back)
        definition = [-x, self.twin(x), *(-s - 2 * self.n for s in self.shown - {x})]
        if self.weights[x] == self.weights[-x] and self.implies(definition):
            self.write("h" if x in self.shown else "v", x, self.lemma(definition))
            self.flip(x)

    def flip(self, literal: int) -> None:
        self.shown ^= {abs(literal)}
        self.weights[literal] = self.weights[-literal] = Fraction(1)

    def hide_unit(self) -> None:
        for literal in self.weights:
            if abs(literal) in self.shown and self.implies([literal]):
                self.write("hu", literal, self.lemma([literal]))
                return self.flip(literal)

    def pairs(self, variables: Iterable[int]) -> list[tuple[int, int]]:
        pairs = [(x, y) if self.random.random() < 0.5 else (y, x) for x, y in combinations(variables, 2)]
        signed = [(self.literal([x]), sign * y) for x, y in pairs for sign in (1, -1)]
        return self.random.sample(signed, len(signed))

    def hide_equivalent(self) -> None:
        for x, y in self.pairs(self.shown):
            if self.implies([-x, y]) and self.implies([x, -y]):
                self.write("he", x, y, self.lemma([-x, y]), self.lemma([x, -y]))
                for sign in (1, -1):
                    self.weights[sign * x] *= self.weights[sign * y]
                return self.flip(y)

    def weaken(self) -> None:
        numbers = [number for number in self.clauses if self.random.random() < 0.25]
        self.write("w", *self.random.sample(numbers, len(numbers)), 0)
        self.lemmas.clear()
        for number in numbers:
            del self.clauses[number]

    def run(self, weakens: bool) -> None:
        on_clauses = [self.add, self.erase, self.rat_add, self.rat_erase, self.eliminate, self.forget_lemmas]
        on_shown = [self.define, self.define, self.hide_unit, self.hide_equivalent]
        steps = on_clauses + on_shown + [self.weaken] * 3 * weakens
        for step in self.random.choices(steps, k=self.random.choice((0, 2, 5, 9))):
            step()
        self.lemmas = {i: own for i, own in self.lemmas.items() if max(map(abs, own), default=0) <= self.n}


class Walk:
    def __init__(self, steps: Steps, exact: bool) -> None:
        self.steps = steps
        self.random = steps.random
        self.exact = exact
        self.names = 0
        self.closed: dict[int, tuple[Component, Bounds]] = {}
        self.retracted: set[int] = set()

    def branch(self, component: Component, path: Clause) -> Bounds:
        steps, random = self.steps, self.random
        is_hopeless = self.exact or any(clause <= _negated(path) for clause in component.clauses)
        if steps.implies(_negated(path)) and (is_hopeless or random.random() < 0.4):
            steps.write("z", steps.lemma(_negated(path)))
            return Bounds(0, 0)
        reasons = []
        for literal in random.sample(sorted(steps.weights), len(steps.weights)):
            is_open = abs(literal) in component.variables and path.isdisjoint((literal, -literal))
            is_safe = not any(clause <= _negated(path | {literal}) for clause in component.clauses)
            if is_open and is_safe and random.random() < 0.6 and steps.implies({literal, *_negated(path)}):
                reasons.append(steps.lemma({literal, *_negated(path)}))
                path |= {literal}
        free = set(component.variables) - set(map(abs, path))
        clauses = {clause - _negated(path) for clause in component.clauses if clause.isdisjoint(path)}
        pivots = [steps.literal([x]) for x in free - steps.shown if random.random() < 0.5]
        for pivot in pivots:
            partners = [clause for clause in clauses if -pivot in clause]
            for clause in [clause for clause in clauses if pivot in clause]:
                if all(_negated(clause - {pivot}) & partner for partner in partners):
                    clauses.remove(clause)
        parts = self.split(free, clauses)
        steps.write("o" if pivots else "b", len(parts), *reasons, 0, *[*pivots, 0] * bool(pivots))
        first = self.names + 1
        bounds = [self.part(part, seeds, path) for part, seeds in parts]
        lower, upper = prod(own.lower for own in bounds), prod(own.upper for own in bounds)
        if len(parts) > 1 and not lower:
            self.retracted.update(range(first, self.names + 1))
        return Bounds(lower << len(free & steps.shown), upper << len(free & steps.shown))

    def split(self, free: set[int], clauses: set[Clause]) -> list[tuple[Component, list[int]]]:
        """The parts, with a seed for each piece. It leaves in `free` what they do not take."""
        parts: list[tuple[Component, list[int]]] = []
        for seed in self.random.sample(sorted(free), len(free)):
            own = {seed}
            for _ in free:
                inside = {clause for clause in clauses if not own.isdisjoint(map(abs, clause))}
                own.update(abs(literal) for clause in inside for literal in clause)
            if seed in free and (inside or self.random.random() < 0.1):
                free -= own
                seeds = [seed]
                if parts and self.random.random() < 0.1:
                    other, others = parts.pop()
                    own, inside, seeds = own | other.variables, inside | other.clauses, seeds + others
                parts.append((Component(frozenset(own), frozenset(inside)), seeds))
        return parts

    def part(self, component: Component, seeds: list[int], path: Clause) -> Bounds:
        steps, random = self.steps, self.random
        if random.random() < 0.1:
            steps.forget_lemmas()
        if self.closed and random.random() < 0.15:
            steps.write("fp", name := random.choice(list(self.closed)), 0)
            del self.closed[name]
        for name, (earlier, bounds) in self.closed.items():
            if earlier == component and name not in self.retracted:
                steps.write("r", name)
                return bounds
        name = self.names = self.names + 1
        decision = steps.literal(component.variables & steps.shown)
        if random.random() < 0.5 and (pairs := self.equivalences(component, path)):
            bounds = self.kernel(component, seeds, path, pairs)
        elif not decision or (not self.exact and random.random() < 0.2):
            bounds = self.unknown(component, seeds)
        else:
            steps.write("d", decision, *seeds * (len(seeds) > 1), 0)
            low, high = [self.branch(component, path | {literal}) for literal in (-decision, decision)]
            bounds = Bounds(low.lower + high.lower, low.upper + high.upper)
        self.closed[name] = component, bounds
        return bounds

    def equivalences(self, component: Component, path: Clause) -> list[tuple[int, int]]:
        steps = self.steps
        found: list[tuple[int, int]] = []
        for x, y in steps.pairs(component.variables):
            is_prime = all(abs(y) != abs(a) and abs(b) not in (abs(x), abs(y)) for a, b in found)
            may_go = steps.weights[y] == steps.weights[-y] and (
                abs(x) in steps.shown or abs(y) not in steps.shown
            )
            if (
                is_prime
                and may_go
                and all(steps.implies({a, -b, *_negated(path)}) for a, b in [(x, y), (y, x)])
            ):
                found.append((x, y))
        return found

    def kernel(
        self, component: Component, seeds: list[int], path: Clause, pairs: list[tuple[int, int]]
    ) -> Bounds:
        steps = self.steps
        reasons = [steps.lemma({-sign * x, sign * y, *_negated(path)}) for x, y in pairs for sign in (1, -1)]
        steps.write("k", *seeds, 0, *(literal for pair in pairs for literal in pair), 0, *reasons, 0)
        image = {sign * y: sign * x for x, y in pairs for sign in (1, -1)}
        clauses = {frozenset(image.get(x, x) for x in clause) for clause in component.clauses}
        proper = frozenset(clause for clause in clauses if not _is_tautology(clause))
        return self.branch(Component(component.variables - image.keys(), proper), path)

    def unknown(self, component: Component, seeds: list[int]) -> Bounds:
        false = _countermodel(component.clauses, frozenset())
        witness = []
        if false is not None and (self.exact or self.random.random() < 0.7):
            witness = [-x if x in false else x for x in component.variables]
            assert satisfies(witness, map(tuple, component.clauses))
        self.steps.write("u", *seeds, 0, *witness, 0)
        return Bounds(int(bool(witness)), 1 << len(component.variables & self.steps.shown))


def _root(steps: Steps, exact: bool, weakens: bool = False) -> Bounds:
    steps.run(weakens)
    clauses = frozenset(clause for clause in steps.clauses.values() if not _is_tautology(clause))
    return Walk(steps, exact).branch(Component(frozenset(steps.variables), clauses), frozenset())


def brute_proof(formula: Formula, seed: int, exact: bool = False, relaxed: bool = False) -> str:
    """Unless it is `exact`, its bounds need not meet. If it is, a relaxation weakens nothing."""
    steps = Steps(formula, Random(seed))
    lower, upper = _root(steps, exact)
    if relaxed:
        steps.write("x")
        steps.lemmas.clear()
        upper = _root(steps, exact or steps.random.random() < 0.7, weakens=not exact).upper
    steps.write("s", lower, upper)
    return "\n".join([*steps.lines, ""])
