import math
import sys
from itertools import combinations
from random import Random

import goatd
import pytest

import generate
import nnf2trace
from nnf2trace import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.proving.native._search import EliminationTree, Graph
from nnf2trace.proving.search.decomposition import decompose
from nnf2trace.proving.strategies import EFFORT_PER_SECOND, Strategy
from support import text


def decomposed(size, edges, work=10**8):
    return decompose(Graph(size, edges), range(size), work, Clock())


def grid(side):
    edges = [(v, v + step) for v in range(side * side) for step in (1, side)]
    return side * side, [(a, b) for a, b in edges if b < side * side and (b - a == side or b % side)]


def random_graph(seed):
    random = Random(seed)
    size = random.randint(1, 90)
    density = random.uniform(0.5, 8) / size
    return size, [pair for pair in combinations(range(size), 2) if random.random() < density]


def test_goatd_finds_each_decomposition_valid_and_annealing_adds_no_mass():
    lighter = 0
    for seed in range(60):
        size, edges = random_graph(seed)
        greedy = decomposed(size, edges)
        annealed = greedy.narrowed(200_000, Clock())
        for tree in (greedy.tree, annealed.tree):
            graph = goatd.Graph(size, edges)
            theirs = goatd.TreeDecomposition(graph, *tree.decomposition())
            theirs.validate(graph)
            assert theirs.treewidth == tree.width
        assert annealed.tree.mass <= greedy.tree.mass + 1e-9
        lighter += annealed.tree.mass < greedy.tree.mass
    assert lighter > 20


def test_the_mass_is_that_of_eliminating_by_hand():
    for seed in range(30):
        size, edges = random_graph(seed)
        order, rows = Random(seed).sample(range(size), size), 0
        neighbours = {v: {a + b - v for a, b in edges if v in (a, b)} for v in order}
        for v in order:
            rows += 2 ** len(around := neighbours.pop(v))
            for u in around:
                neighbours[u] = (neighbours[u] | around) - {u, v}
        assert EliminationTree(Graph(size, edges), order).mass == pytest.approx(math.log2(rows))


def test_annealing_nears_the_treewidth_of_a_grid_and_repeats():
    greedy = decomposed(*grid(14))
    first, second = (greedy.narrowed(10_000_000, Clock()) for _ in range(2))
    assert 14 <= first.tree.width <= 16 < greedy.tree.width
    assert first.forest() == second.forest()


def test_a_graph_that_is_too_wide_for_the_work_gets_none():
    random = Random(0)
    edges = [pair for pair in combinations(range(600), 2) if random.random() < 0.02]
    assert decomposed(600, edges, work=1000) is None
    assert decomposed(600, edges).tree.width > 200


def test_the_work_fits_a_tenth_of_the_timeout():
    assert 0 < Strategy().work(Deadline.after(1)) <= EFFORT_PER_SECOND / 10


@pytest.mark.parametrize(
    "raised, seen",
    [
        (goatd.Error("cause"), InputError),
        (ValueError("cause"), ValueError),
        (MemoryError("cause"), MemoryError),
    ],
)
def test_only_a_lack_of_memory_is_reported_as_one(raised, seen, monkeypatch):
    def failing(*_, **__):
        raise raised

    monkeypatch.setattr(goatd, "decompose", failing)
    with pytest.raises(seen, match="cause"):
        decomposed(*grid(12))


def test_a_formula_is_counted_where_goatd_is_not_installed(monkeypatch):
    monkeypatch.setitem(sys.modules, "goatd", None)
    said = []
    assert nnf2trace.certify(text(generate.pigeons(5)), verbose=said.append).count == 10 * 9 * 8 * 7 * 6
    assert any("a tree decomposition of width" in line for line in said)
