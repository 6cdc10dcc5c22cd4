"""Small random formulas, and their counts by brute force: answers that nnf2trace did not make."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

from nnf2trace import Complex, Formula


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


def projections(formula: Formula) -> set[tuple[int, ...]]:
    """The models, on the shown variables."""
    shown = formula.shown
    return {tuple(x for x in model if shown is None or abs(x) in shown) for model in models(formula)}


def complex_weights(seed: int, variables: int) -> dict[int, Fraction | Complex]:
    """Among them real ones, even ones, and pairs that sum to 0."""
    random = Random(seed)
    real, imag = random_weights(seed, variables), random_weights(seed + 1, variables)
    weights: dict[int, Fraction | Complex] = {
        x: real[x] if x != 1 and random.random() < 0.2 else Complex(real[x], imag[x]) for x in real
    }
    return weights | {
        -x: weights[x] * random.choice((1, 1, -1)) for x in real if x > 0 and random.random() < 0.4
    }


def brute_force_parts(formula: Formula) -> tuple[Fraction, Fraction]:
    """The real and the imaginary part of the count."""
    weights = formula.weights or {}
    real = imag = Fraction(0)
    for model in projections(formula):
        a, b = Fraction(1), Fraction(0)
        for weight in [weights[x] for x in model if x in weights]:
            a, b = a * weight.real - b * weight.imag, a * weight.imag + b * weight.real
        real, imag = real + a, imag + b
    return real, imag


def brute_force(formula: Formula) -> Fraction:
    """Under real weights."""
    weights = formula.weights or {}
    return Fraction(sum(prod(weights.get(x, 1).real for x in model) for model in projections(formula)))


def random_problem(seed: int, most_variables: int = 9, negative: bool = True) -> Formula:
    """A formula with all, some or none of its variables shown, and with no weights, even ones or any."""
    formula, random = random_formula(seed, most_variables), Random(-seed - 1)
    variables = range(1, formula.variables + 1)
    share = random.choice((None, None, 0.8, 0.6, 0.4, 0.1))
    shown = None if share is None else frozenset(x for x in variables if random.random() < share)
    weights, evenness = random_weights(seed, formula.variables, negative), random.choice((0.3, 0.7, 1))
    weights |= {-x: weights[x] for x in variables if random.random() < evenness}
    return replace(formula, shown=shown, weights=weights if random.random() < 0.6 else None)


def random_assumptions(seed: int, formula: Formula, hidden: bool = False) -> tuple[int, ...]:
    """One to three literals of shown variables, or of any. They may repeat, and contradict each other."""
    random = Random(f"assume {seed}")
    variables = range(1, formula.variables + 1) if hidden else formula.shown_variables()
    drawn = random.choices(variables, k=random.randint(1, 3)) if variables else []
    return tuple(random.choice((x, -x)) for x in drawn)
