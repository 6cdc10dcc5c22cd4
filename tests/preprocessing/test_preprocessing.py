from dataclasses import replace

from instances import brute_force, random_formula, random_weights
from nnf2trace.preprocessing.schedule import preprocess
from nnf2trace.runtime.clock import Clock


def test_the_count_stays():
    for seed in range(200):
        formula = random_formula(seed)
        formula = replace(formula, weights=random_weights(seed, formula.variables) if seed % 2 else None)
        reduction = preprocess(formula, len, Clock())
        assert reduction.factor * brute_force(reduction.formula) == brute_force(formula)
