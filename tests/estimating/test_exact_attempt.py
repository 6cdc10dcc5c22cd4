import math

import pytest

import generate
import nnf2trace
from instances import brute_force, projections, random_problem
from nnf2trace import read_formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.estimating.job import coin
from nnf2trace.estimating.partial_kc import PartialKC, Settings
from nnf2trace.proving.preprocessing.reduction import Reduction
from support import text


def begun(formula):
    sampler = PartialKC(Reduction.none(formula), Settings(), coin("1"), Clock())
    sampler.begin()
    return sampler


def test_what_it_has_counted_so_far_is_a_lower_bound_at_every_step():
    between = 0
    for seed in range(250):
        formula = random_problem(seed, 11, negative=False)
        if projections(formula):
            sampler, count = begun(formula), brute_force(formula)
            while not sampler.root.known:
                sampler.exact.advance(sampler.root, 1)
                assert sampler.exact.lower * sampler.scale <= count
                between += count / 2 < sampler.exact.lower * sampler.scale < count
            assert sampler.root.lower * sampler.scale == count
    assert between > 200


@pytest.mark.parametrize("pigeons, is_promising", [(7, True), (30, False)])
def test_it_earns_much_effort_only_if_it_is_likely_to_end(pigeons, is_promising):
    sampler = begun(read_formula(text(generate.pigeons(pigeons))))
    for _ in range(11):
        sampler.exact.advance(sampler.root, 2_000_000)
    assert not sampler.root.known
    share = sampler.exact.earned(math.log(math.perm(2 * pigeons, pigeons)), effort_left=10**9)
    assert share > 2 if is_promising else share < 1


def test_it_raises_the_lower_bound_beyond_the_samples():
    formula = read_formula(text(generate.pigeons(9)))
    alone, helped = (nnf2trace.estimate(formula, samples=3, seed=1, easy_bound=bound) for bound in (24, None))
    assert 10 * alone.lower < helped.lower <= math.perm(18, 9)
