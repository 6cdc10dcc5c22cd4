"""`assume`: how literals are written, and that each command answers just that question."""

import io
from dataclasses import replace
from pathlib import Path

import pytest

import nnf2trace
from instances import brute_force, models, projections, random_assumptions, random_formula, random_problem
from nnf2trace import Formula, InputError, Notice, WrongProof
from nnf2trace.api.literals import literals, spelled
from support import CASES, SAMPLES, random_dag

NAMES = ["Bell", "Front light", "a,b", "-x", "-y", "y", "3", "2024", "007", "twin", "twin", 'say "hi"', '"Q"']
NAMED = Formula(len(NAMES), [], names=dict(enumerate(NAMES, 1)))
BICYCLE, QUEENS = SAMPLES / "bicycle.cnf", SAMPLES / "queens.cnf"


@pytest.mark.parametrize(
    "given, meant",
    [
        ("4,-2", (-2, 4)),
        (" +Bell , -Front light,1", (1, -2)),
        ('"a,b",-"3"', (3, -7)),
        ("-x", (4,)),
        ("--x", (-4,)),
        ('"-y",-"y"', (5, -6)),
        ("2024,-007", (8, -9)),
        ('say "hi",-"Q"', (12, -13)),
        ("1,-1", (-1, 1)),
        ("", ()),
        (["a,b", -1, "-2"], (-1, -2, 3)),
    ],
)
def test_literals_by_number_and_by_name(given, meant):
    assert literals(NAMED, given) == meant


def test_each_name_can_be_spelled():
    for x, name in NAMED.names.items():
        if name not in ("twin", "y"):
            assert literals(NAMED, f"{spelled(name)},-{spelled(name)}") == (-x, x)


@pytest.mark.parametrize(
    "given, cause",
    [
        ("bell", "no variable is named `bell`; did you mean `Bell`"),
        ("-Frontlight", "named `Frontlight`; did you mean `Front light`"),
        ("a,b", 'did you mean `"a,b"`'),
        ("\x1b[2J", r"named `\\x1b\[2J`; did you mean"),
        ("twin", "`twin` names the variables 10 and 11"),
        ("-y", 'can be read in two ways; write `"-y"` or `-"y"`'),
        ("-14", "variable 14 is beyond the formula's 13"),
        ([14], "variable 14 is beyond"),
        ("1,0", "0 is no literal"),
        ("1,,2", "a literal is missing"),
        ("1 -2", "separate literals by commas"),
    ],
)
def test_what_is_no_literal(given, cause):
    with pytest.raises(InputError, match=cause):
        nnf2trace.count(NAMED, assume=given)


def test_a_number_is_a_number_before_it_is_a_name():
    with pytest.warns(Notice, match='taking -3 as a number; for the variable of that name, 7, write `"3"`'):
        assert literals(NAMED, "-3") == (-3,)
    with pytest.raises(InputError, match="the formula has no names"):
        nnf2trace.count([[1]], assume="Bell")


def assert_answer(result, formula, assumed):
    under = formula.under(assumed)
    assert (result.count, result.satisfiable) == (brute_force(under), bool(models(under)))
    assert (result.weighted, result.projected) == (formula.weights is not None, formula.is_projected)
    assert result.weighted or type(result.count) is int


def test_each_counter_equals_brute_force():
    for seed in range(30):
        formula = random_problem(seed, 7, negative=False)
        assumed = random_assumptions(seed, formula, hidden=True)
        for engine in ("search", "enumerate", "dp")[: 3 - formula.is_projected]:
            assert_answer(nnf2trace.count(formula, engine=engine, assume=assumed), formula, assumed)
        assert_answer(nnf2trace.enumerate(formula, assume=assumed), formula, assumed)
        assert nnf2trace.estimate(formula, samples=2, assume=assumed).count == brute_force(
            formula.under(assumed)
        )
        covered = [
            model
            for cube in nnf2trace.cubes(formula, assume=assumed)
            for model in projections(replace(formula, clauses=[(x,) for x in cube]))
        ]
        assert sorted(covered) == sorted(projections(formula.under(assumed)))


@pytest.mark.parametrize("format", ["mice", "mice+", "cpog", "scpog"])
@pytest.mark.parametrize("route", [None, "d4", "ccdd"])
def test_a_kept_proof_checks_again(format, route):
    for seed in range(14):
        formula = random_problem(seed, 7)
        if format in ("mice", "cpog"):
            formula = replace(formula, shown=None)
        assumed = random_assumptions(seed, formula, hidden=route is None)
        dag = random_dag(formula, route, seed)
        made = nnf2trace.certify(formula, dag, "proof", format=format, assume=assumed)
        assert made.verified and made == nnf2trace.check(
            formula, "proof", assume=assumed[::-1], plain=seed % 2
        )
        assert_answer(made, formula, assumed)
        if route:  # then the proof is of the formula itself
            for others in ((), random_assumptions(-seed - 1, formula)):
                assert_answer(nnf2trace.check(formula, "proof", assume=others), formula, others)


@pytest.mark.parametrize("format", ["mice", "mice+", "cpog", "scpog"])
def test_a_proof_never_answers_for_other_assumptions(format):
    refused = 0
    for seed in range(20):
        formula = random_formula(seed, 6)
        nnf2trace.count(formula, trace="proof", format=format, assume=random_assumptions(seed, formula))
        for others in ((), random_assumptions(-seed - 1, formula)):
            try:
                assert_answer(nnf2trace.check(formula, "proof", assume=others), formula, others)
            except WrongProof as fault:
                refused += "if it was made with --assume, give the same" in fault.message
                assert fault.message.endswith(f"[{fault.condition}]")
    assert refused >= 20


def test_a_proof_that_drops_the_variable_cannot_tell():
    formula = Formula(3, [(-1, 2), (1, -2)])
    steps = "q 3 1|t 4 1|l 5 -2 5 -7 0 2 3 4 0|h 2 5|re 1 2 0|re 2 -2 0|b 0 0"
    for body in (steps, "b 1 0|k 1 0 1 2 0 1 2 0|b 0 0"):
        Path("proof").write_text(f"p mice+ 2 3 2|{body}|s 4 4|".replace("|", "\n"))
        assert nnf2trace.check(formula, "proof", assume=[1, -3]).count == 1
        with pytest.raises(InputError, match=r"proof:\d: the proof was made without the assumptions"):
            nnf2trace.check(formula, "proof", assume=[2])


def test_only_a_search_can_assume_a_hidden_variable():
    formula = Formula(3, [(1, 2, 3)], shown=frozenset({1, 2}))
    dag, proof = nnf2trace.compile(formula), io.BytesIO()
    assert (
        nnf2trace.certify(formula, output=proof).count,
        nnf2trace.certify(formula, assume=[-3]).count,
    ) == (4, 3)
    for refused in (
        lambda: nnf2trace.certify(formula, dag, assume=[-3]),
        lambda: nnf2trace.marginals(formula, dag, assume=[-3]),
        lambda: nnf2trace.certified(formula).count(assume=[-3]),
        lambda: nnf2trace.check(formula, io.BytesIO(proof.getvalue()), assume=[-3]),
    ):
        with pytest.raises(InputError, match=r"variable 3 is hidden, so .* cannot tell"):
            refused()


def test_bounds_along_a_partial_dag():
    formula = nnf2trace.read_formula(CASES / "dags/paper.cnf")
    whole = nnf2trace.certify(formula, CASES / "dags/paper.pccdd")
    for x in range(1, formula.variables + 1):
        halves = [nnf2trace.certify(formula, CASES / "dags/paper.pccdd", assume=[y]) for y in (x, -x)]
        assert halves[0].lower <= brute_force(formula.under((x,))) <= halves[0].upper
        assert (sum(it.lower for it in halves), sum(it.upper for it in halves)) == (whole.lower, whole.upper)


def test_shards_are_for_their_assumptions():
    expected = brute_force(nnf2trace.read_formula(BICYCLE).under((5,)))
    assert nnf2trace.certify(BICYCLE, output="shards/", assume="Motor").count == expected
    assert nnf2trace.check(BICYCLE, "shards", assume=[5]).count == expected
    for others in (None, "-Motor"):
        with pytest.raises(WrongProof, match=r"made with --assume, give the same \[S-0\]"):
            nnf2trace.check(BICYCLE, "shards", assume=others)
        with pytest.raises(InputError, match=r"cannot carry on from here.*S-0"):
            nnf2trace.certify(BICYCLE, output="shards", assume=others)


def test_so_is_a_saved_run():
    nnf2trace.estimate(QUEENS, samples=2, seed=1, easy_bound=2, save="run", assume=[-2])
    assert nnf2trace.estimate(QUEENS, samples=1, resume="run", assume="-2").lower <= 3
    assert nnf2trace.certify(QUEENS, "run", complete=True, assume=[-2]).count == 3
    for others in (None, [2]):
        with pytest.raises(InputError, match=r"saved for another formula.*assumptions"):
            nnf2trace.estimate(QUEENS, samples=1, resume="run", assume=others)
