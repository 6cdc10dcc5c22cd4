"""On a factor graph with no loop, belief propagation is exact."""

from itertools import combinations

import pytest

from instances import models
from nnf2trace import Formula
from nnf2trace.proving.native._search import Beliefs, Brancher, Logging, Solver, Space


def at_most_one(*literals):
    return [(-a, -b) for a, b in combinations(literals, 2)]


TREES = {
    "clauses": [(1, 2, 3), (-3, 4), (-2, 5, 6, -7)],
    "exactly one": [(1, 2, 3, 4), *at_most_one(1, 2, 3, 4), (4, 5, 6), *at_most_one(4, 5, 6), (-1, 7)],
    "at most one": [*at_most_one(1, -2, 3, 4, 5), (5, 6, 7)],
    "gates": [
        (-1, 2),
        (-1, 3),
        (-1, 4),
        (1, -2, -3, -4),
        (1, 5, 6),
        (1, -5, -6),
        (-1, 5, -6),
        (-1, -5, 6),
        (6, 7),
    ],
}


@pytest.mark.parametrize("path", [0, -3, 7])
@pytest.mark.parametrize("clauses", TREES.values(), ids=TREES)
def test_marginals_are_those_of_brute_force(clauses, path):
    space = Space(7, clauses, True)
    solver = Solver(space, Logging.NONE, bool)
    shares = [0.5, 0.5, 0.5, 0.5, 0.5, 0.25, 0.5, 0.5]
    beliefs = Beliefs(Brancher(space, solver, [0.0] * 8, False), shares)
    solver.push(path)
    weights = {model: 1 if 5 in model else 3 for model in models(Formula(7, clauses)) if path in (0, *model)}
    for x in set(range(1, 8)).difference(map(abs, solver.implied(space.whole))):
        share = sum(weight for model, weight in weights.items() if x in model) / sum(weights.values())
        assert beliefs.marginal(x) == pytest.approx(share, abs=1e-3)
