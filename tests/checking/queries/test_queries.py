"""Each query against brute force: plain, weighted and projected, by search and along each kind of DAG."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import generate
import nnf2trace
from instances import complex_weights, random_assumptions, random_formula, random_problem
from nnf2trace import Complex, Formula, InputError, OutOfTime, WrongDag
from nnf2trace.checking.native._query import Circuit
from nnf2trace.checking.queries.circuits import replaced
from nnf2trace.checking.queries.sampling import thinned
from nnf2trace.proving.strategies import Strategy
from query_support import (
    assert_all,
    assert_distributed,
    assert_heaviest,
    assert_marginals,
    assert_samples,
    is_plausible,
    kernelized_problem,
    weighed,
)
from support import CASES, SAMPLES, random_dag, text, written

QUERIES = ["marginals", "sample", "mpe", "certified"]


@pytest.mark.parametrize("route", [None, "d4", "c2d", "ccdd"])
def test_each_query_equals_brute_force(route):
    for seed in range(70):
        formula = random_problem(seed, 7, negative=False)
        assumed = random_assumptions(seed, formula, hidden=route is None) if seed % 2 else ()
        assert_all(formula, random_dag(formula, route, seed), assumed)


def test_one_proof_answers_under_any_assumptions(monkeypatch):
    problems = [kernelized_problem(seed) for seed in range(40)]
    problems += [(random_problem(seed, 7, negative=False), None) for seed in range(200, 230)]
    objects = [nnf2trace.certified(formula, dag) for formula, dag in problems]
    assert sum(bool(it._proofs[0].circuit.kernels()) for it in objects) >= 25
    monkeypatch.setattr("nnf2trace.certifying.stream.prove", None)
    for number, ((formula, _), it) in enumerate(zip(problems, objects, strict=True)):
        for assumed in [(), *(random_assumptions(4 * number + turn, formula) for turn in range(4))]:
            models = weighed(formula, assumed)
            assert it.count(assume=assumed).count == sum(models.values())
            assert_marginals(it.marginals(assume=assumed), formula, models)
            assert_heaviest(it.mpe(assume=assumed), models)
            assert_samples(lambda it=it, assumed=assumed, **more: it.sample(assume=assumed, **more), models)


@pytest.mark.parametrize(
    "dag, assumed", [(None, [1]), (SAMPLES / "xor-pairs.ccdd", [8])], ids=["plain", "kernel"]
)
def test_a_fault_in_conditioning_is_noticed(dag, assumed, monkeypatch):
    it = nnf2trace.certified(SAMPLES / "xor-pairs.cnf" if dag else [[1, 2]], dag)
    assert (assumed[0] in replaced(it._proofs[0].circuit)) == bool(dag)
    monkeypatch.setattr(Circuit, "conditioned", lambda self, *_: self)
    with pytest.raises(nnf2trace.Error, match="two ways to count under the assumptions differ"):
        it.count(assume=[*assumed, 1, 2] if dag else assumed)


def test_assumptions_add_to_those_of_the_object():
    bicycles = SAMPLES / "bicycle.cnf"
    models = weighed(nnf2trace.read_formula(bicycles), (5, -7))
    for dag in (None, SAMPLES / "bicycle.nnf"):
        motorised = nnf2trace.certified(bicycles, dag, assume="Motor")
        assert motorised.count(assume="-Lights,Motor").count == len(models)
        assert motorised.count(assume="-Motor").satisfiable is False


@pytest.mark.parametrize("route", [None, "ccdd"])
def test_marginals_take_negative_and_complex_weights(route):
    for seed in range(40):
        formula = random_problem(seed, 6)
        if seed % 2:
            formula = replace(formula, weights=complex_weights(seed, formula.variables))
        assumed = random_assumptions(seed, formula) if seed % 3 == 0 else ()
        result = nnf2trace.marginals(formula, random_dag(formula, route, seed), assume=assumed)
        assert_marginals(result, formula, weighed(formula, assumed))
        assert all(isinstance(value, Complex) == formula.is_complex for value in result.marginals.values())


@pytest.mark.parametrize("query", [nnf2trace.sample, nnf2trace.mpe])
@pytest.mark.parametrize("weight, cause", [(-1, "literal 1 has a negative weight"), (1j, "are complex")])
def test_the_others_refuse_them(query, weight, cause):
    formula = Formula(2, [(1, 2)], {1: weight})
    with pytest.raises(InputError, match=cause):
        query(formula)
    with pytest.raises(InputError, match=cause):
        getattr(nnf2trace.certified(formula), query.__name__)()
    assert query(formula, unweighted=True).count == 3


def distributions():
    """With free variables, shared gates, hidden variables, kernels and assumptions among them."""
    for seed in range(12):
        formula, random = random_formula(seed, 7), Random(seed)
        weights = {
            x: Fraction(random.randint(2, 5), 7) for x in range(-formula.variables, formula.variables) if x
        }
        formula = replace(formula, weights=weights if seed % 2 else None)
        yield (
            replace(formula, shown=None if seed % 3 else frozenset(range(2, formula.variables + 1))),
            None,
            (),
        )
    for seed in range(6):
        formula, dag = kernelized_problem(seed)
        yield formula, dag, random_assumptions(seed, formula)[: seed % 2]


def test_samples_have_their_distribution():
    tested, wanted = 0, 6000
    for formula, dag, assumed in distributions():
        models = weighed(formula, assumed)
        if len(models) > 3:
            drawn = nnf2trace.sample(formula, dag, samples=wanted, seed=tested, assume=assumed).samples
            assert_distributed(drawn, models)
            tested += 1
    assert tested >= 12


def test_samples_are_independent_also_across_batches():
    drawn = nnf2trace.sample([[1, 2]], samples=45_000, seed=0).samples
    for distance in (1, 20_000):
        pairs = Counter(zip(drawn[:20_000:2], drawn[distance::2], strict=False))
        assert len(pairs) == 9 and is_plausible(pairs, dict.fromkeys(pairs, 10_000 / 9))


def test_a_coin_is_exact():
    class Digits:
        """Gives one bit the binary digits of `number` / 2^12, and then ones."""

        def __init__(self, number):
            self.digits = iter(f"{number:012b}")

        def getrandbits(self, _):
            return next(self.digits, "1") == "0"

    for part in (0, 1, 1365, 2048, 4095):
        kept = [number for number in range(4096) if thinned(1, part << 80, 4096 << 80, Digits(number))]
        assert len(kept) == part


def test_a_seed_repeats_the_samples():
    def drawn(seed):
        return nnf2trace.sample(SAMPLES / "xor-pairs.cnf", samples=20, seed=seed).samples

    assert drawn(1) == drawn(1) and len({drawn(1), drawn(-1), drawn(2), drawn(None), drawn(None)}) == 5
    lines = written(nnf2trace.sample, SAMPLES / "xor-pairs.cnf", samples=20, seed=1).splitlines()
    assert lines == [" ".join(map(str, ["v", *model, 0])) for model in drawn(1)]


def test_with_a_seed_no_choice_of_the_search_is_timed(monkeypatch):
    deadlines, work = [], Strategy.work
    monkeypatch.setattr(
        Strategy, "work", lambda own, deadline: deadlines.append(deadline) or work(own, deadline)
    )
    nnf2trace.sample(SAMPLES / "queens.cnf", seed=1, timeout=1000)
    assert deadlines and not any(deadline.is_set for deadline in deadlines)


def test_kernels_stay_folded():
    """Without them, any circuit of this formula has 2^n gates."""
    n = 24
    formula = nnf2trace.read_formula(text(generate.xor_pairs(n)))
    pairs = nnf2trace.certified(formula, nnf2trace.compile(formula, to="ccdd"), timeout=100)
    diagonal = {n * i + i for i in range(1, n + 1)}
    found = pairs.marginals().marginals
    assert found == {x: 0 if x in diagonal else 2 ** (n - 1) for x in range(1, n + n * n + 1)}
    assumed = [n * 3 + 7, -(n * 7 + 20), 20]  # x3 differs from x7, which equals x20
    assert {3} == set(pairs.marginals(assume=assumed).dead) & set(range(1, n + 1))
    for model in pairs.sample(samples=5, seed=1, assume=assumed).samples:
        assert formula.satisfied_by(model) and set(assumed) <= set(model)


def test_a_deep_dag_and_huge_counts():
    n = 3000
    formula = nnf2trace.read_formula(text(generate.clause(n)))
    it = nnf2trace.certified(replace(formula, variables=40_000), text(generate.clause_dag(n)))
    found = it.marginals(assume=[-1])
    free = 2 ** (40_000 - n)
    assert (found.marginals[n], found.marginals[n + 1]) == (
        2 ** (n - 2) * free,
        (2 ** (n - 1) - 1) * free // 2,
    )
    assert type(found.count) is type(found.marginals[n]) is int
    assert it.mpe(assume=range(-n + 1, 0)).assignment[n - 1] == n
    assert it.sample(assume=range(-n + 1, 0)).samples[0][n - 1] == n


def test_long_weights():
    weights = {x: Fraction(7**900 + x, 6**1000) for x in (-3, -2, -1, 1, 2, 3)}
    formula = Formula(4, [(1, 2, 4), (-2, 3)], weights)
    assert_all(formula, None, (-4,))
    assert type(nnf2trace.marginals(formula).marginals[1].numerator) is int


def test_a_partial_dag_is_completed():
    formula = nnf2trace.read_formula(CASES / "dags/paper.cnf")
    assert_all(formula, CASES / "dags/paper.pccdd", (-2,))


@pytest.mark.parametrize("query", QUERIES)
@pytest.mark.parametrize("name", ["gains-a-model", "loses-a-model", "same-count-other-models"])
@pytest.mark.parametrize("assumed", [None, [1, -1]])
def test_a_wrong_dag_gets_a_witness_and_no_answer(query, name, assumed):
    formula, dag = CASES / f"wrong/{name}.cnf", CASES / f"wrong/{name}.nnf"
    with pytest.raises(WrongDag, match="has this model") as caught:
        getattr(nnf2trace, query)(formula, dag, assume=assumed)
    is_model = nnf2trace.read_formula(formula).satisfied_by(caught.value.assignment)
    assert is_model == ("the formula has this model" in caught.value.message)


@pytest.mark.parametrize("query", QUERIES)
def test_no_answer_comes_without_the_checker(query, monkeypatch):
    from nnf2trace.certifying import stream

    prove = stream.prove
    monkeypatch.setattr(
        stream, "prove", lambda plan, *rest: prove(plan._replace(formula=Formula(2, [(1,)])), *rest)
    )
    with pytest.raises(nnf2trace.WrongProof, match="B-1"):
        getattr(nnf2trace, query)([[1, 2]])


def test_endless_sampling_ends_at_the_timeout():
    with pytest.raises(OutOfTime, match="no answer after"):
        nnf2trace.certified([[1, 2]]).sample("out", samples=10**30, timeout=0.01)
