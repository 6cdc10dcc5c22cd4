"""The library's arguments: each is taken for what it means, or refused with an InputError."""

import inspect
import io
import os
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import gmpy2
import numpy as np
import pytest
from pysat.formula import CNF, WCNF, And, Atom, CNFPlus, Or

import nnf2trace
from nnf2trace import Formula, InputError, Notice
from nnf2trace.api.arguments import RULES
from support import CASES

FUNCTIONS = [name for name in nnf2trace.__all__ if name.islower()]
FORMULA, DAG = CASES / "spellings/crlf.cnf", CASES / "spellings/or.nnf"
REQUIRED = {"formula": FORMULA, "proof": DAG, "trace": DAG, "to": "d4"}  # the others are DAGs


def closed():
    stream = io.BytesIO()
    stream.close()
    return stream


FILES = [5, b"name", "", "a\0b", closed(), object()]
KINDS = {
    "formula": [*FILES, None, {(1, 2): 1}],
    "dag first second file proof resume": [*FILES, [[1]], Formula(1, [])],
    "keep output save trace": [*FILES, True],
    "complete csv formal plain preprocess smooth strict unprojected unweighted wrap": ["no", 2, [], 0.5],
    "format to engine": ["", "other", 1, ["mice"]],
    "samples limit easy_bound max_nodes": ["5", 2.5, -1, True, float("inf")],
    "folder plot": [*FILES, io.BytesIO()],
    "timeout": ["5", 0, -1, float("nan"), True, 1j, Decimal("sNaN"), -(10**5000), np.ones(2)],
    "confidence": ["0.9", 0, 1, 99, float("nan"), None],
    "jobs": ["2", 1.5, 0, True, 10**5000, np.True_],
    "memory": ["lots", 1000, -1, True, float("nan"), "1e9G", []],
    "variables": ["3", 2.5, -1, 10**8, False],
    "seed": [1.5, True, [], 10**5000],
    "scheduler": [8786, "", object()],
    "progress": [True, "bar"],
    "only show": [5, True, b"1", [0], [1.5], [b"1"], {1: 1}, np.array(1)],
    "assume": [5, True, b"1", [1.5], [None], [True], [10**5000], {1: True}, np.array(1)],
    "top": ["", 5],
    "mission_time": [-1, True, [], float("inf")],
    "verify": ["no", 2, [], 0.5],
    "verbose": ["yes", 2],
    "clock": [5],
}
WRONG = {name: values for names, values in KINDS.items() for name in names.split()}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_argument_of_each_function_is_checked(name):
    function = getattr(nnf2trace, name)
    parameters = inspect.signature(function).parameters
    required = {word: REQUIRED.get(word, DAG) for word, it in parameters.items() if it.default is it.empty}
    assert set(parameters) <= set(RULES)
    for word, parameter in parameters.items():
        for value in WRONG[word]:
            if value is not parameter.default:
                with pytest.raises(InputError, match=r"^[^:]*( must be .*, not |is not open to)"):
                    function(**required | {word: value})
    assert os.listdir() == []


def test_a_file_must_be_open_for_its_purpose():
    with open("out", "w") as output, pytest.raises(InputError, match="not open to read"):
        nnf2trace.count(output)
    with open(FORMULA) as source, pytest.raises(InputError, match="not open to write"):
        nnf2trace.compile([[1]], source)


def test_a_number_of_samples_by_position_is_told_its_keyword():
    for mistake in (lambda: nnf2trace.sample([[1]], 10), lambda: nnf2trace.certified([[1]]).sample(10)):
        with pytest.raises(InputError, match=r"not 10; .* as in `samples=10`"):
            mistake()


def test_mistakes_in_the_call_itself_stay_type_errors():
    with pytest.raises(TypeError, match="timeuot"):
        nnf2trace.count([[1]], timeuot=1)
    with pytest.raises(TypeError, match="positional"):
        nnf2trace.count([[1]], "dp")


@pytest.mark.parametrize(
    "timeout",
    [Decimal(60), Fraction(60), np.float32(60), float("inf"), 10**400],
    ids=lambda x: type(x).__name__,
)
def test_numbers_of_any_type_are_taken(timeout):
    assert nnf2trace.certify([[1, 2]], timeout=timeout, jobs=np.int64(1), strict=np.True_).count == 3
    assert nnf2trace.enumerate(np.array([[1, 2]]), timeout=timeout, limit=1e30).count == 3
    run = nnf2trace.estimate(
        [[1, 2]], timeout=timeout, samples=10**30, easy_bound=10**30, memory=2e9, seed=-1
    )
    assert run.count == 3


@pytest.mark.parametrize(
    "weight",
    [0.1, "0.1", " 1/10", "1e-1", Decimal("0.10"), np.float64(0.1), np.float32(0.1), gmpy2.mpq(1, 10)],
)
def test_a_weight_is_the_number_that_it_prints_as(weight):
    formula = Formula(np.int32(2), [np.array([1, 2])], {np.int64(1): weight, -1: np.int8(100)})
    assert nnf2trace.certify(formula).count == Fraction(2, 10) + 100


@pytest.mark.parametrize(
    "formula, cause",
    [
        (Formula(3, [(1, 3)], {7: Fraction(1, 5), -7: Fraction(1, 5)}), "formula's 3 variables, not 7"),
        (Formula(1, [], {0: 1}), "formula's 1 variables, not 0"),
        (Formula(1, [], {"1": 1}), "whole number, not '1'"),
        (Formula(1, [], {True: 1}), "whole number, not True"),
        (Formula(1, [], [0.5, 0.5]), "a mapping from literals"),
        (Formula(1, [], {1: float("nan")}), "literal 1: 'nan' is no number"),
        (Formula(1, [], {1: Decimal("Infinity")}), "is no number"),
        (Formula(1, [], {1: Decimal("1e999999999")}), "past the limit"),
        (Formula(1, [], {1: "half"}), "is no number"),
        (Formula(1, [], {1: True}), "a number, not True"),
        (Formula(1, [], {1: None}), "a number, not None"),
        (Formula(1, [], {1: (0.3, 0.7)}), "a number, not this tuple"),
        (Formula(1, [], {1: complex("nanj")}), "is no number"),
        (Formula(-1, []), "from 0 to 10,000,000"),
        (Formula(2.5, []), "whole number"),
        (Formula(1, [(2,)]), "variable 2 is beyond"),
        (Formula(1, None), "list of lists"),
        (Formula(1, [], names={1: 5}), "a text"),
        (Formula(1, [], names={"a": "b"}), "whole number"),
        (Formula(1, [], names=["a"]), "a mapping from variables"),
        (Formula(2, [], support="12"), "a set of integers"),
        (Formula(2, [], shown=[1, 3]), "a shown variable must be from 1 to 2"),
        (Formula(2, [], shown="12"), "a set of integers"),
        (Formula(1, [], file=3), "a path"),
        ([[1], [1, 0]], "clause 2 holds 0"),
        ([1, 2], "list of lists"),
        ([["a"]], "list of lists"),
        ([[1.5]], "not 1.5"),
        ([[True]], "not True"),
        ([b"12"], "clause 1 must be a list"),
        ([{1: False}], "clause 1 must be a list"),
        (np.array([[True, False]]), "whole number"),
        (np.array(1), "list of lists"),
        ([[2**40]], "limit"),
        (WCNF(), "only plain CNF"),
        (CNFPlus(from_string="p cnf+ 2 1\n1 2 <= 1\n"), "only plain CNF"),
        (Or(Atom("a"), And(Atom("b"), Atom("c"))), "is no CNF"),
        (CNF(from_string="p cnf 3 1\nc p weight 3 0.5 0\n1 2 0\n"), "set its `nv`"),
        (CNF(from_string="p cnf 2 1\nx1 2 0\n1 2 0\n", comment_lead=["c", "x"]), "XOR"),
    ],
)
def test_unusable_formulas(formula, cause):
    with pytest.raises(InputError, match=cause):
        nnf2trace.certify(formula)


@pytest.mark.parametrize(
    "lines, count",
    [
        ("c 1 Bell", 3),
        ("c p show 1 0", 2),
        ("c p weight 1 0.3 0\nc p weight -1 2 0", "2.6"),
        ("c weights 0.25 0.75 0.5 0.5", "0.625"),
        ("w 1 0.25", "0.625"),
        ("c t mc\nc p weight 1 0.3 0", 3),
    ],
)
def test_a_pysat_formula_asks_what_its_file_asks(lines, count):
    Path("f.cnf").write_text(f"p cnf 2 1\n{lines}\n1 2 0\n")
    cnf = CNF("f.cnf", comment_lead=["c", "w"])
    assert nnf2trace.count(cnf).count == nnf2trace.count("f.cnf").count == Fraction(count)
    assert nnf2trace.read_formula(cnf).names == nnf2trace.read_formula("f.cnf").names


def test_a_pysat_formula_has_its_nv_and_its_notices():
    cnf = CNF(from_clauses=[[1, 2]])
    cnf.nv, cnf.comments = 3, ["free text", "c MUST MULTIPLY BY 8 0"]
    with pytest.warns(Notice, match="comments>:2: .*MULTIPLY BY 8"):
        assert nnf2trace.count(cnf).count == 6


def test_cubes_refuses_at_the_call():
    with pytest.raises(InputError, match="holds 0"):
        nnf2trace.cubes([[0]])
