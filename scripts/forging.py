"""What the two cheating provers share. Like them, it uses none of the product's code for proofs."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

from instances import random_problem
from nnf2trace import Formula

Cube = frozenset[int]  # or a clause


class Forged(NamedTuple):
    formula: Formula
    proof: str
    models: Fraction | int  # how many the proof comes to
    is_lax: bool = False  # it has a true claim of 0 that breaks its rule


class Stuck(Exception):
    """The chosen cheats do not fit this formula, or these random choices."""


def odd_problem(random: Random) -> Formula:
    """Now and then with a tautology, a clause twice, or the empty clause."""
    formula = random_problem(random.getrandbits(32), random.choice((4, 5, 5, 6)))
    clauses, x = list(formula.clauses), random.randint(1, formula.variables)
    for clause, chance in ((x, 1, -x), 0.2), (random.choice(clauses or [(x,)]), 0.1), ((), 0.02):
        if random.random() < chance:
            clauses.insert(random.randint(0, len(clauses)), clause)
    return replace(formula, clauses=clauses)


def with_another_clause(formula: Formula, random: Random) -> Formula:
    clauses = list(formula.clauses)
    if not clauses:
        raise Stuck
    clauses[random.randrange(len(clauses))] = (random.choice((1, -1)) * random.randint(1, formula.variables),)
    return replace(formula, clauses=clauses)


def variables(literals: Iterable[int]) -> frozenset[int]:
    return frozenset(map(abs, literals))


def negated(literals: Iterable[int]) -> Cube:
    return frozenset([-literal for literal in literals])


def restricted(literals: Iterable[int], own: frozenset[int]) -> Cube:
    return frozenset([literal for literal in literals if abs(literal) in own])


def cubes(own: Iterable[int]) -> Iterator[Cube]:
    return map(frozenset, product(*[(-x, x) for x in sorted(own)]))


def some(items: Iterable[int], random: Random, share: float = 0.5) -> frozenset[int]:
    return frozenset([item for item in sorted(items) if random.random() < share])


def one(items: Iterable[int], random: Random) -> int:
    if not (choices := sorted(items)):
        raise Stuck
    return random.choice(choices)


def spelled(numbers: Iterable[int], random: Random) -> str:
    """A set, in any order and sometimes with a repeat, and the 0 that ends it."""
    listed = sorted(numbers)
    if random.random() < 0.1:
        listed += listed[:1]
    random.shuffle(listed)
    return " ".join(map(str, [*listed, 0]))


class Propagation(NamedTuple):
    conflicts: bool
    hints: list[int]  # the clauses that became unit, and then the falsified one
    false: set[int]


def propagation(clauses: Mapping[int, Cube], clause: Cube) -> Propagation:
    """From the negation of `clause`."""
    false, true, hints = set(clause), set(negated(clause)), list[int]()
    if not false.isdisjoint(true):
        return Propagation(conflicts=True, hints=hints, false=false)
    known = -1
    while known < len(hints):
        known = len(hints)
        for number, own in clauses.items():
            if own.isdisjoint(true) and len(left := own - false) < 2:
                hints.append(number)
                if not left:
                    return Propagation(conflicts=True, hints=hints, false=false)
                true |= left
                false |= negated(left)
    return Propagation(conflicts=False, hints=hints, false=false)
