import pytest

import nnf2trace
from nnf2trace import Formula, InputError, WrongDag
from support import SAMPLES, text


def implication(first, second, declared=None, ids=(0, 1)):
    """A BDD of `first implies second`. Its variables have no names if those are None."""
    names = f".suppvarnames {first} {second}|" if first else ""
    names += f".orderedvarnames {declared}|" if declared else ""
    listed = f"{ids[0]} {ids[1]}"
    return text(
        f".ver DDDMP-2.0|.nnodes 3|.nvars {ids[1] + 1}|.nsuppvars 2|{names}.ids {listed}|.permids {listed}"
        "|.nroots 1|.rootids 3|.nodes|1 1 0 0|2 1 1 -1|3 0 2 1|.end"
    )


@pytest.mark.parametrize(
    "bdd, names, clause, notice",
    [
        (("Motor", "Battery"), {1: "Battery", 2: "Motor"}, (-2, 1), None),
        (("x1", "x2"), {1: "x2", 2: "x1"}, (-2, 1), None),
        (("Big_Motor", "Größe"), {1: "Größe", 2: "Big Motor"}, (-2, 1), None),
        (("2", "1"), {}, (-2, 1), None),
        (("x2", "x1"), {}, (-2, 1), "numbers in their names: its 'x2' is variable 2"),
        (("x1", "x0"), {}, (-2, 1), "names, from 0: its 'x1' is variable 2"),
        (("x2", "x1", "x0 x2 x1", (1, 2)), {}, (-2, 1), "names: its 'x2' is variable 2"),
        (("Motor", "v1"), {2: "Motor"}, (-2, 1), "does not name by the numbers in their names: its 'v1'"),
        (("a", "b"), {}, (-1, 2), "ids, from 0: its 'a' is variable 1"),
        ((None, None), {1: "Motor"}, (-1, 2), "ids, from 0: its variable with id 0 is variable 1"),
        ((None, None, None, (1, 2)), {}, (-1, 2), "ids: its variable with id 1 is variable 1"),
    ],
)
def test_each_rule_and_its_notice(bdd, names, clause, notice):
    result = nnf2trace.certify(Formula(2, [clause], names=names), implication(*bdd))
    assert result.count == 3 and [notice in own for own in result.notices] == [True] * bool(notice)
    with pytest.raises(WrongDag):
        nnf2trace.certify(Formula(2, [[-x for x in clause]], names=names), implication(*bdd))


def test_a_name_of_a_negative_literal():
    assert (
        nnf2trace.certify(text("c -1 dark|c 2 lamp|p cnf 2 1|1 2 0"), implication("dark", "lamp")).count == 3
    )


@pytest.mark.parametrize(
    "bdd, names, cause",
    [
        (
            ("Motor", "Batery"),
            {1: "Motor", 2: "Battery"},
            "names some of the BDD's variables, but none 'Batery'",
        ),
        (("Motor", "x2"), {1: "Motor", 2: "Battery"}, "but none 'x2'"),
        (("Motor", "Battery"), {1: "Motor", 2: "Motor"}, "several variables that are named 'Motor'"),
        (("x1", "x01"), {}, "'x1' and 'x01' would both be variable 1"),
        (("x1", "x3"), {}, "'x3' would be variable 3, and the formula has 2"),
    ],
)
def test_variables_that_cannot_be_matched_refute_nothing(bdd, names, cause):
    with pytest.raises(InputError, match=cause):
        nnf2trace.certify(Formula(2, [(-1, 2)], names=names), implication(*bdd))


def test_two_bdds_are_matched_with_each_other():
    assert nnf2trace.equivalent(implication("a", "b"), implication("a", "b", "c a b", (1, 2)))
    assert not nnf2trace.equivalent(implication("a", "b"), implication("b", "a"))
    assert not nnf2trace.equivalent(implication("a", "b"), implication("a", "c"))
    assert len(nnf2trace.equivalent(implication("x1", "x2"), implication("x1", "x7")).assignment) == 7


def test_a_circuit_of_a_model_need_not_know_the_encoders_variables():
    formula = Formula(3, [(3, 1), (3, -2), (-3, -1, 2), (3,)], names={1: "a", 2: "b"}, auxiliary=1)
    result = nnf2trace.certify(formula, implication("a", "b"), format="mice")
    assert (result.count, result.dag, result.projected) == (3, "tested", False)
    assert nnf2trace.stats(implication("a", "b"), formula=formula).count == 3
    with pytest.raises(WrongDag) as raised:
        nnf2trace.certify(formula, implication("b", "a"))
    assert raised.value.assignment in [(1, -2), (-1, 2)]


def test_a_picture_has_the_bdds_own_names():
    assert "Motor" in nnf2trace.dot(SAMPLES / "bicycle.dddmp").source
