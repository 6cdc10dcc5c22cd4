"""A prover of standard MICE that works by brute force, takes any rule that applies, and cheats on request.

A cheat replaces the proof of one claim. All claims above it follow from it by their rules.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from random import Random
from typing import NamedTuple

from forging import (
    Cube,
    Forged,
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
from nnf2trace import Formula

# Each cheat, and the conditions that it breaks. All but the first five are methods of Cheater.
CHEATS = {
    "another_header": ("header", "undefined"),
    "another_clause": ("clause",),
    "root_lacks_a_variable": ("root",),
    "root_lacks_a_clause": ("root",),
    "root_has_an_assumption": ("root",),
    "undefined_component": ("undefined",),
    "childless_join": ("undefined",),
    "statement_of_another_component": ("undefined",),
    "case_counted_twice": ("repeated",),
    "contradictory_case": ("assumption",),
    "split_on_a_foreign_variable": ("assumption", "C-1"),
    "premise_under_another_assumption": ("premise",),
    "child_without_a_claim": ("premise",),
    "miscount": ("count",),
    "false_zero": ("count",),
    "extension_of_itself": ("cycle",),
    "extension_of_its_own_join": ("cycle",),
    "case_of_itself": ("cycle",),
    "partial_model": ("O-1",),
    "false_model": ("O-2",),
    "statement_assumes_more": ("C-2",),
    "assumption_outside_the_split": ("C-2",),
    "case_left_out": ("C-3",),
    "children_lack_a_variable": ("J-0",),
    "child_has_a_foreign_variable": ("J-0",),
    "children_lack_a_clause": ("J-1",),
    "child_has_a_foreign_clause": ("J-1",),
    "children_share_a_variable": ("J-2",),
    "clause_crosses_the_join": ("J-3",),
    "premise_has_a_foreign_variable": ("E-0",),
    "premise_has_a_foreign_clause": ("E-1",),
    "added_variable_is_open": ("E-2",),
    "added_clause_is_unsatisfied": ("E-4",),
    "old_clause_is_satisfied": ("E-5",),
}


class Part(NamedTuple):
    variables: frozenset[int]
    clauses: frozenset[int]


class Claim(NamedTuple):
    head: str  # of its line
    models: Callable[[], int]  # asked at the end, since any later claim may become a case of a composition


@dataclass(eq=False)
class Component:
    name: int
    part: Part
    claims: dict[Cube, Claim] = field(default_factory=dict)
    children: list["Component"] = field(default_factory=list)
    statements: dict[tuple[frozenset[int], Cube], int] = field(
        default_factory=dict
    )  # by split and assumption


class Prover:
    def __init__(self, formula: Formula, random: Random) -> None:
        self.random = random
        self.variables = frozenset(range(1, formula.variables + 1))
        self.clauses = {number: frozenset(clause) for number, clause in enumerate(formula.clauses, 1)}
        self.components: list[Component] = []
        self.shared: dict[Part, Component] = {}
        self.refutations: dict[tuple[Cube, ...], int] = {}
        self.lines: list[str] = []
        self.last_name = 0

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def new_name(self) -> int:
        self.last_name += self.random.choice((1, 1, 1, 2, 1000))
        return self.last_name

    def fresh(self, part: Part) -> Component:
        self.components.append(Component(self.new_name(), part))
        return self.components[-1]

    def below(self, parent: Component, part: Part) -> Component:
        """Only smaller components are shared, so no claim comes to rest on itself."""
        if part == parent.part:
            return self.fresh(part)
        if part not in self.shared:
            self.shared[part] = self.fresh(part)
        return self.shared[part]

    def satisfied(self, clauses: Iterable[int], literals: Cube) -> frozenset[int]:
        return frozenset([number for number in clauses if self.clauses[number] & literals])

    def models(self, part: Part, assumption: Cube) -> list[Cube]:
        total = (assumption | cube for cube in cubes(part.variables - variables(assumption)))
        return [cube for cube in total if all(self.clauses[number] & cube for number in part.clauses)]

    def scope(self, part: Part, clauses: Iterable[int]) -> frozenset[int]:
        return part.variables & {abs(literal) for number in clauses for literal in self.clauses[number]}

    def prove(self, component: Component, assumption: Cube) -> Claim:
        assumption = restricted(assumption, component.part.variables)
        if assumption not in component.claims:
            component.claims[assumption] = self.derive(component, assumption)
        return component.claims[assumption]

    def derive(self, component: Component, assumption: Cube) -> Claim:
        part = component.part
        unassumed, models = part.variables - variables(assumption), self.models(part, assumption)
        if not unassumed and models and self.chance(0.85):
            return self.model(component)
        if not models and self.chance(0.7):
            return self.composition(component, assumption, variables(assumption), assumption)
        sub = self.narrowed(part, assumption)
        if self.chance(0.03 if sub == part else 0.6):
            return self.extension(component, assumption, self.below(component, sub))
        parts = [child.part for child in component.children] or self.pieces(part, assumption)
        if self.overlap(parts) <= variables(assumption) and self.chance(0.1 if part in parts else 0.7):
            return self.join(component, assumption, parts)
        if not unassumed:
            return self.derive(component, assumption)
        return self.composition(
            component, assumption, self.split(part, assumption), self.weakened(assumption)
        )

    def weakened(self, assumption: Cube) -> Cube:
        return some(assumption, self.random) if self.chance(0.15) else assumption

    def split(self, part: Part, assumption: Cube) -> frozenset[int]:
        unassumed = part.variables - variables(assumption)
        more = some(unassumed, self.random, self.random.choice((0, 0, 0, 0.3, 0.3, 1)))
        return variables(assumption) | more | {one(unassumed, self.random)}

    def narrowed(self, part: Part, assumption: Cube) -> Part:
        """A sub-component that the assumption extends to the part."""
        added = some(assumption, self.random, 0.7)
        gone = self.satisfied(part.clauses, added) | some(
            self.satisfied(part.clauses, assumption), self.random
        )
        return Part(part.variables - variables(added), part.clauses - gone)

    def pieces(self, part: Part, assumption: Cube) -> list[Part]:
        """Children that meet only in assumed variables."""
        pieces = [Part(frozenset([x]), frozenset()) for x in sorted(part.variables)]
        for number in sorted(part.clauses):
            own, clauses = self.scope(part, [number]), frozenset([number])
            for piece in list(pieces):
                if (piece.variables & own) - variables(assumption) or (
                    piece.variables & own and self.chance(0.5)
                ):
                    pieces.remove(piece)
                    own, clauses = own | piece.variables, clauses | piece.clauses
            pieces.append(Part(own, clauses))
        return list(dict.fromkeys(pieces)) or [part]

    @staticmethod
    def overlap(parts: Sequence[Part]) -> set[int]:
        return {
            x for i, part in enumerate(parts) for other in parts[:i] for x in part.variables & other.variables
        }

    def model(self, component: Component) -> Claim:
        return Claim(f"m {component.name}", lambda: 1)

    def extension(self, component: Component, assumption: Cube, sub: Component) -> Claim:
        return Claim(f"e {component.name} {sub.name}", self.prove(sub, assumption).models)

    def join(self, component: Component, assumption: Cube, parts: Sequence[Part]) -> Claim:
        component.children = component.children or [
            self.below(component, part) for part in dict.fromkeys(parts)
        ]
        premises: list[Claim] = []
        for child in component.children:
            premises.append(self.prove(child, assumption))
            if self.chance(0.5) and premises[-1].models() == 0:
                return Claim(f"j {component.name}", lambda: 0)
        return Claim(f"j {component.name}", lambda: prod(premise.models() for premise in premises))

    def composition(
        self,
        component: Component,
        assumption: Cube,
        split: frozenset[int],
        given: Cube,
        omit: Cube | None = None,
    ) -> Claim:
        """By a statement that assumes `given`. The case `omit` is left out, though it may have models."""
        if (split, given) not in component.statements:
            needed = {restricted(model, split) for model in self.models(component.part, given)}
            candidates = [given | cube for cube in cubes(split - variables(given))]
            cases = [case for case in candidates if case != omit and (case in needed or self.chance(0.25))]
            cases = [case for case in cases if case != assumption]
            for case in cases:
                self.prove(component, case)
            self.state(component, split, given, cases)
        return self.sum(component, assumption, split, given)

    def sum(self, component: Component, assumption: Cube, split: frozenset[int], given: Cube) -> Claim:
        def count() -> int:
            cases = [case for case in component.claims if assumption | given <= case != assumption]
            return sum(component.claims[case].models() for case in cases if variables(case) == split)

        return Claim(f"a {component.name} {component.statements[split, given]}", count)

    def state(self, component: Component, split: frozenset[int], given: Cube, cases: list[Cube]) -> None:
        """An absence statement. Statements of different components may share a refutation."""
        own = component.part.variables
        clauses = [restricted(self.clauses[number], own) for number in sorted(component.part.clauses)]
        clauses += [*map(negated, cases), *[frozenset([literal]) for literal in given]]
        steps = self.steps(dict(enumerate(clauses)), frozenset(), own | split)
        if self.variables and self.chance(0.1):
            x = one(self.variables, self.random)
            steps.insert(self.random.randint(0, len(steps)), frozenset([x, -x]))
        name = self.refutations.get(tuple(steps))
        if name is None or name in component.statements.values() or self.chance(0.3):
            name = self.refutations[tuple(steps)] = self.new_name()
            self.lines += [f"xp {name} 0", *[f"xs {name} {spelled(step, self.random)}" for step in steps]]
        component.statements[split, given] = name
        self.lines.append(
            f"xf {name} {component.name} {spelled(split, self.random)} {spelled(given, self.random)}"
        )

    def steps(self, clauses: dict[int, Cube], goal: Cube, own: frozenset[int]) -> list[Cube]:
        """After these, the goal follows by unit propagation. If it is false, some of them may be too."""
        conflicts, _, false = propagation(clauses, goal)
        if conflicts or not (unassigned := own - variables(false)):
            return []
        x = one(unassigned, self.random)
        low, high = goal | {x}, goal | {-x}
        return [*self.steps(clauses, low, own), low, *self.steps(clauses, high, own)]

    def text(self) -> str:
        """Half of the time the lines are in any order, but for the steps of refutations."""
        lines = [f"p st {len(self.variables)} {len(self.clauses)} 0", "c a comment"]
        lines += [f"f {number} {spelled(clause, self.random)}" for number, clause in self.clauses.items()]
        for component in reversed(self.components):
            lines.append(
                f"d {component.name} {' '.join(spelled(own, self.random) for own in component.part)}"
            )
            lines += [f"jc {child.name} {component.name} 0" for child in component.children]
            for assumption, claim in component.claims.items():
                lines.append(f"{claim.head} {claim.models()} {spelled(assumption, self.random)}")
        lines += self.lines
        if self.chance(0.5):
            steps = iter([line for line in lines if line.startswith("xs")])
            self.random.shuffle(lines)
            lines = [next(steps) if line.startswith("xs") else line for line in lines]
        return "\n".join([*lines, ""])


class Cheater(Prover):
    """Each cheat gets a component that nothing else knows, and raises Stuck if it does not apply."""

    def __init__(self, formula: Formula, random: Random, cheats: Iterable[str]) -> None:
        super().__init__(formula, random)
        self.pending = [cheat for cheat in cheats if hasattr(self, cheat)]
        self.eagerness = random.choice((0.05, 0.2, 0.5))

    def derive(self, component: Component, assumption: Cube) -> Claim:
        if not self.pending or not self.chance(self.eagerness):
            return super().derive(component, assumption)
        cheat, twin = self.pending.pop(), self.fresh(component.part)
        self.shared.clear()  # a cheat may make a component larger, and so come back to one that is under way
        twin.claims[assumption] = getattr(self, cheat)(twin, assumption)
        return self.extension(component, assumption, twin)

    def any_count(self, head: str, component: Component, assumption: Cube) -> Claim:
        count = self.random.randint(0, 2 ** (len(component.part.variables) - len(assumption)))
        return Claim(head, lambda: count)

    def open_variable(self, component: Component, assumption: Cube) -> int:
        return one(component.part.variables - variables(assumption), self.random)

    def foreign_variable(self, component: Component) -> int:
        return one(self.variables - component.part.variables, self.random)

    def undefined_component(self, component: Component, assumption: Cube) -> Claim:
        return self.any_count(f"e {component.name} {self.new_name()}", component, assumption)

    def childless_join(self, component: Component, assumption: Cube) -> Claim:
        return Claim(f"j {component.name}", lambda: 1)

    def statement_of_another_component(self, component: Component, assumption: Cube) -> Claim:
        other = self.fresh(component.part._replace(clauses=some(self.clauses, self.random)))
        head, count = self.composition(other, assumption, self.split(other.part, assumption), assumption)
        return Claim(head.replace(str(other.name), str(component.name), 1), count)

    def enumeration(
        self, component: Component, assumption: Cube, split: frozenset[int], cases: list[Cube]
    ) -> Claim:
        """A composition of model claims."""
        if not cases or variables(assumption) == split:
            raise Stuck
        component.claims |= {case: self.model(component) for case in cases}
        self.state(component, split, assumption, cases)
        return self.sum(component, assumption, split, assumption)

    def case_counted_twice(self, component: Component, assumption: Cube) -> Claim:
        models = self.models(component.part, assumption)
        head, count = self.enumeration(component, assumption, component.part.variables, models)
        self.lines.append(f"m {component.name} 1 {spelled(models[0], self.random)}")
        return Claim(head, lambda: count() + 1)

    def contradictory_case(self, component: Component, assumption: Cube) -> Claim:
        models = self.models(component.part, assumption)
        x = self.open_variable(component, assumption)
        cases = models + [model | {x, -x} for model in models[:1]]
        return self.enumeration(component, assumption, component.part.variables, cases)

    def split_on_a_foreign_variable(self, component: Component, assumption: Cube) -> Claim:
        x = self.foreign_variable(component)
        cases = [
            model | {literal} for model in self.models(component.part, assumption) for literal in (x, -x)
        ]
        return self.enumeration(component, assumption, component.part.variables | {x}, cases)

    def premise_under_another_assumption(self, component: Component, assumption: Cube) -> Claim:
        sub, x = self.fresh(component.part), one(assumption, self.random)
        claim = self.extension(component, assumption - {x} | some([-x], self.random), sub)
        if assumption in sub.claims:
            raise Stuck
        return claim

    def child_without_a_claim(self, component: Component, assumption: Cube) -> Claim:
        component.children = [self.fresh(part) for part in self.pieces(component.part, assumption)]
        premises = [self.prove(child, assumption) for child in component.children[1:]]
        if not all(premise.models() for premise in premises):
            raise Stuck
        return Claim(f"j {component.name}", lambda: prod(premise.models() for premise in premises))

    def miscount(self, component: Component, assumption: Cube) -> Claim:
        if not self.models(component.part, assumption):  # it could come to be `case_of_itself`
            raise Stuck
        head, count = super().derive(component, assumption)
        excess = self.random.choice((1, 1, 2, 10, 2**32, 2**64))
        return Claim(head, lambda: count() + excess)

    def false_zero(self, component: Component, assumption: Cube) -> Claim:
        if not self.models(component.part, assumption):
            raise Stuck
        return Claim(super().derive(component, assumption).head, lambda: 0)

    def lax_zero(self, component: Component, assumption: Cube) -> Claim:
        """No cheat, for the 0 is true. Only `strict` refuses it."""
        if self.models(component.part, assumption):
            raise Stuck
        name = component.name
        return Claim(self.random.choice((f"m {name}", f"j {name}", f"e {name} {self.new_name()}")), lambda: 0)

    def extension_of_itself(self, component: Component, assumption: Cube) -> Claim:
        return self.any_count(f"e {component.name} {component.name}", component, assumption)

    def extension_of_its_own_join(self, component: Component, assumption: Cube) -> Claim:
        parent = self.fresh(component.part)
        parent.children = [component]
        parent.claims[assumption] = self.any_count(f"j {parent.name}", parent, assumption)
        return self.extension(component, assumption, parent)

    def case_of_itself(self, component: Component, assumption: Cube) -> Claim:
        """Where there is no model, so that the refutation holds."""
        if self.models(component.part, assumption):
            raise Stuck
        return Claim(
            self.composition(component, assumption, variables(assumption), assumption).head, lambda: 1
        )

    def partial_model(self, component: Component, assumption: Cube) -> Claim:
        self.open_variable(component, assumption)
        if self.satisfied(component.part.clauses, assumption) != component.part.clauses:
            raise Stuck
        return self.model(component)

    def false_model(self, component: Component, assumption: Cube) -> Claim:
        models, own = self.models(component.part, assumption), component.part.variables
        others = [cube for cube in cubes(own) if assumption <= cube and cube not in models]
        if not others:
            raise Stuck
        return self.enumeration(component, assumption, own, [*models, self.random.choice(others)])

    def statement_assumes_more(self, component: Component, assumption: Cube) -> Claim:
        split = self.split(component.part, assumption)
        literal = one(split - variables(assumption), self.random) * self.random.choice((1, -1))
        return self.composition(component, assumption, split, assumption | {literal})

    def assumption_outside_the_split(self, component: Component, assumption: Cube) -> Claim:
        """No case holds the assumption, so their sum is 0."""
        given = assumption - {one(assumption, self.random)}
        split = variables(given) | {self.open_variable(component, assumption)}
        claim = self.composition(component, assumption, split, given)
        if assumption in component.claims:
            raise Stuck
        return claim

    def case_left_out(self, component: Component, assumption: Cube) -> Claim:
        if not (models := self.models(component.part, assumption)):
            raise Stuck
        split = variables(assumption) if self.chance(0.1) else self.split(component.part, assumption)
        omit = restricted(self.random.choice(models), split)
        claim = self.composition(component, assumption, split, assumption, omit)
        if omit in component.claims:
            raise Stuck
        if self.chance(0.5):  # the missing case as a step
            self.lines.append(
                f"xs {component.statements[split, assumption]} {spelled(negated(omit), self.random)}"
            )
            self.refutations.clear()
        return claim

    def children_lack_a_variable(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = part = component.part
        x = one(own - self.scope(part, clauses), self.random)
        return self.join(component, assumption, self.pieces(Part(own - {x}, clauses), assumption))

    def child_has_a_foreign_variable(self, component: Component, assumption: Cube) -> Claim:
        first, *others = self.pieces(component.part, assumption)
        first = first._replace(variables=first.variables | {self.foreign_variable(component)})
        return self.join(component, assumption, [first, *others])

    def children_lack_a_clause(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = component.part
        fewer = clauses - {one(clauses, self.random)}
        return self.join(component, assumption, self.pieces(Part(own, fewer), assumption))

    def child_has_a_foreign_clause(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = component.part
        more = clauses | {one(self.clauses.keys() - clauses, self.random)}
        return self.join(component, assumption, self.pieces(Part(own, more), assumption))

    def children_share_a_variable(self, component: Component, assumption: Cube) -> Claim:
        parts = self.pieces(component.part, assumption | {self.open_variable(component, assumption)})
        if self.overlap(parts) <= variables(assumption):
            raise Stuck
        return self.join(component, assumption, parts)

    def clause_crosses_the_join(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = part = component.part
        left = Part(some(own, self.random), some(clauses, self.random))
        parts = [left, Part(own - left.variables, clauses - left.clauses)]
        if all(self.scope(part, child.clauses) <= child.variables for child in parts):
            raise Stuck
        return self.join(component, assumption, parts)

    def premise_has_a_foreign_variable(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = self.narrowed(component.part, assumption)
        sub = Part(own | {self.foreign_variable(component)}, clauses)
        return self.extension(component, assumption, self.fresh(sub))

    def premise_has_a_foreign_clause(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = self.narrowed(component.part, assumption)
        foreign = self.clauses.keys() - component.part.clauses - self.satisfied(self.clauses, assumption)
        return self.extension(
            component, assumption, self.fresh(Part(own, clauses | {one(foreign, self.random)}))
        )

    def added_variable_is_open(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = self.narrowed(component.part, assumption)
        sub = Part(own - {self.open_variable(component, assumption)}, clauses)
        return self.extension(component, assumption, self.fresh(sub))

    def added_clause_is_unsatisfied(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = self.narrowed(component.part, assumption)
        dropped = one(clauses - self.satisfied(clauses, assumption), self.random)
        return self.extension(component, assumption, self.fresh(Part(own, clauses - {dropped})))

    def old_clause_is_satisfied(self, component: Component, assumption: Cube) -> Claim:
        own, clauses = self.narrowed(component.part, assumption)
        kept = one(
            self.satisfied(component.part.clauses, assumption - restricted(assumption, own)), self.random
        )
        return self.extension(component, assumption, self.fresh(Part(own, clauses | {kept})))


def forge(random: Random, cheats: Sequence[str]) -> Forged:
    formula = stated = replace(odd_problem(random), shown=None)
    if "another_header" in cheats:
        stated = replace(stated, variables=stated.variables + 1)
    if "another_clause" in cheats:
        stated = with_another_clause(stated, random)
    is_lax = not cheats and random.random() < 0.4
    prover = Cheater(stated, random, ["lax_zero"] if is_lax else cheats)
    needed = frozenset(number for number, clause in prover.clauses.items() if not clause & negated(clause))
    own, clauses, assumption = prover.variables, needed | some(prover.clauses, random), Cube()
    if "root_lacks_a_variable" in cheats:
        own -= {one(own, random)}
    if "root_lacks_a_clause" in cheats:
        clauses -= {one(needed, random)}
    if "root_has_an_assumption" in cheats:
        assumption = frozenset([one(own, random) * random.choice((1, -1))])
    root = prover.prove(prover.fresh(Part(own, clauses)), assumption)
    if prover.pending:
        raise Stuck
    return Forged(formula, prover.text(), root.models(), is_lax)
