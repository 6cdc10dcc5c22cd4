"""Small random formulas, and their counts by brute force: answers that nnf2trace did not make."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

from nnf2trace import Formula


def random_formula(seed: int, most_variables: int = 9) -> Formula:
    """With gates, equivalences and local clauses, so that there is something to share, split and kernelize."""
    random = Random(seed)
    n = random.randint(1, most_variables)

    def literal(near: int) -> int:
        return random.choice((1, -1)) * (1 + (near + random.randrange(min(n, 5))) % n)

    clauses: list[tuple[int, ...]] = []
    for _ in range(random.randint(0, 2 * n)):
        near = random.randrange(n)
        a, b, c = literal(near), literal(near), literal(near)
        shapes: list[list[tuple[int, ...]]] = (
            [[(a,)], [(a, b)], [(a, b, c)], [(a, b, c, literal(0))], [(-a, b), (a, -b)], [(c, -a, b), (c, a, -b)],
             [(-a, b), (-a, c), (a, -b, -c)]]
        )  # fmt: skip
        clauses += random.choices(shapes, weights=[0.3, 2, 8, 3, 1, 1.5, 1])[0]
    return Formula(n, clauses)


def random_weights(seed: int, variables: int, negative: bool = True) -> dict[int, Fraction]:
    """Among them 0, and if `negative`, pairs that sum to 0."""
    random = Random(seed)
    values = [Fraction(*pair) for pair in [(0, 1), (1, 1), (1, 1), (1, 3), (7, 10), (2, 1), (1, 2)]]
    values += [Fraction(-1), Fraction(-1, 2)] * negative
    return {sign * x: random.choice(values) for x in range(1, variables + 1) for sign in (1, -1)}


def assignments(variables: int) -> Iterable[tuple[int, ...]]:
    return product(*[(-x, x) for x in range(1, variables + 1)])


def satisfies(assignment: Iterable[int], clauses: Iterable[Sequence[int]]) -> bool:
    true = set(assignment)
    return all(any(literal in true for literal in clause) for clause in clauses)


def models(formula: Formula) -> set[tuple[int, ...]]:
    return {
        assignment for assignment in assignments(formula.variables) if satisfies(assignment, formula.clauses)
    }


def brute_force(formula: Formula) -> Fraction:
    weights: Mapping[int, Fraction] = formula.weights or {}
    return Fraction(sum(prod(weights.get(literal, 1) for literal in model) for model in models(formula)))
