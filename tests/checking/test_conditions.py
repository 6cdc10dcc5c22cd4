"""For each side condition, a forged proof that only this condition stops."""

import pytest

import nnf2trace
from forgeries import FORGERIES, ONE_FREE, OR, TWO_FREE, Forgery, showing
from nnf2trace import Formula, WrongProof
from nnf2trace.checking import conditions
from nnf2trace.core import numbers
from support import fast_and_plain, text

OR_HEAD = "p st 2 1 0|f 1 1 2 0|d 1 1 2 0 1 0|xp 1 0|"
THREE = "m 1 1 1 2 0|m 1 1 1 -2 0|m 1 1 -1 2 0|xs 1 1 0|xf 1 1 1 2 0 0|"
VALID = f"{OR_HEAD}{THREE}a 1 1 3 0|"


def free(name, x):
    return f"d {name} {x} 0 0|m {name} 1 {x} 0|m {name} 1 -{x} 0|xf 1 {name} {x} 0 0|a {name} 1 2 0|"


def forced(name, x):
    return f"d {name} {x} 0 1 0|m {name} 1 {x} 0|xf 1 {name} {x} 0 0|a {name} 1 1 0|"


MICE = {
    "header": (OR, VALID.replace("p st 2", "p st 3")),
    "clause": (OR, f"{VALID}f 2 1 0"),
    "undefined": (OR, f"{VALID}jc 7 1 0"),
    "repeated": (OR, f"{VALID}m 1 1 2 1 0"),
    "assumption": (OR, f"{VALID}d 2 1 0 0|m 2 1 1 2 0"),
    "premise": (OR, f"{OR_HEAD}d 2 1 2 0 1 0|e 1 2 4 0"),
    "count": (OR, f"{OR_HEAD}{THREE}a 1 1 4 0"),
    "cycle": (OR, f"{OR_HEAD}d 2 1 2 0 1 0|e 1 2 4 0|jc 1 2 0|j 2 4 0"),
    "root": (OR, OR_HEAD + THREE),
    "O-1": (ONE_FREE, "p st 1 0 0|d 1 1 0 0|m 1 1 0"),
    "O-2": (OR, f"{OR_HEAD}{THREE}m 1 1 -1 -2 0|a 1 1 4 0"),
    "C-1": (OR, f"{VALID}d 2 1 0 1 0|xf 1 2 2 0 -1 0"),
    "C-2": (OR, f"{OR_HEAD}xf 1 1 1 2 0 -1 -2 0|a 1 1 0 0"),
    "C-3": (OR, f"{OR_HEAD}m 1 1 1 2 0|xf 1 1 1 2 0 0|a 1 1 1 0"),
    "J-0": (TWO_FREE, f"p st 2 0 0|xp 1 0|d 1 1 2 0 0|{free(2, 1)}jc 2 1 0|j 1 2 0"),
    "J-1": (OR, f"{OR_HEAD}{free(2, 1)}{free(3, 2)}jc 2 1 0|jc 3 1 0|j 1 4 0"),
    "J-2": (
        TWO_FREE,
        f"p st 2 0 0|xp 1 0|d 1 1 2 0 0|{free(2, 1)}{free(3, 1)}{free(4, 2)}jc 2 1 0|jc 3 1 0|jc 4 1 0|j 1 8 0",
    ),
    "J-3": (OR, f"{OR_HEAD}{forced(2, 1)}{forced(3, 2)}jc 2 1 0|jc 3 1 0|j 1 1 0"),
    "E-0": (OR, f"{VALID}{free(2, 2)}d 3 1 0 0|e 3 2 2 1 0"),
    "E-1": (OR, f"{VALID}{forced(2, 1)}d 3 1 0 0|e 3 2 1 0"),
    "E-2": (ONE_FREE, "p st 1 0 0|d 1 1 0 0|d 2 0 0|m 2 1 0|e 1 2 1 0"),
    "E-4": (OR, f"{OR_HEAD}{free(2, 2)}e 1 2 2 1 0|e 1 2 2 -1 0|xf 1 1 1 0 0|a 1 1 4 0"),
    "E-5": (OR, f"{OR_HEAD}{forced(2, 2)}e 1 2 1 1 0|e 1 2 1 -1 0|xf 1 1 1 0 0|a 1 1 2 0"),
}

UNIT, UNITS = Formula(1, [(1,)]), Formula(2, [(1,), (-2,)])
GRAPH = "r 2|2 p 2 1 0|4 a 2 0 1 2 0|"
HALF = "r 3|3 p 3 1 0|5 a 3 0 1 3 0|"
POG = {
    "clause": (UNIT, f"1 i -1 0|{GRAPH}"),
    "undefined": (UNIT, f"{GRAPH}5 a 9 0 0"),
    "N-1": (UNIT, f"{GRAPH}4 a 2 0 4 0"),
    "N-2": (OR, "r 3|2 p 3 1 0|4 a 3 0 1 2 0"),
    "N-3": (UNITS, "r 4|3 s 3 1 2 2 0|6 p 4 1 -2 0|9 a 4 0 1 2 6 0"),
    "N-4": (UNIT, f"{GRAPH}5 p 2 1 0"),
    "N-5": (UNIT, f"{GRAPH}5 p 3 1 2 0"),
    "N-6": (UNIT, f"{GRAPH}D 2 0"),
    "N-7": (UNIT, f"{GRAPH}do 2"),
    "N-8": (showing(UNITS, 1), "r 3|3 t 3 1 -2 0"),
    "F-1": (OR, "r 3|2 p 3 1 0"),
    "F-2": (UNITS, f"{HALF}d 1 5 4 0|D 2 0"),
    "F-3": (UNITS, f"{HALF}d 1 5 4 0"),
    "F-4": (UNITS, HALF),
    "F-5": (showing(Formula(3, UNITS.clauses), 1, 3), "r 5|3 t 4 0|4 p 5 1 -2 4 0|8 a 5 0 1 2 3 4 0"),
}
NO_MODEL = showing(Formula(2, [(2,), (-2,)]), 1)
SKOLEM = {
    "a Skolem node with opposite literals": Forgery("N-5", NO_MODEL, "r 3|3 t 3 2 -2 0"),
    "Skolem nodes that disagree": Forgery(
        "N-5", NO_MODEL, "r 5|3 t 3 2 0|4 t 4 -2 0|5 p 5 3 4 0|8 a 5 0 3 4 5 0"
    ),
    "an operation in a Skolem node": Forgery("N-8", showing(UNITS, 1), "r 4|3 p 3 1 0|5 t 4 3 -2 0"),
    "a Skolem node defined twice": Forgery("N-4", showing(UNIT), "r 2|2 t 2 -1 0|3 t 2 1 0"),
    "a false witness": Forgery("F-4", NO_MODEL, "r 3|3 t 3 2 0"),
    "a witness under a negation": Forgery(
        "F-4", NO_MODEL, "r -5|3 t 3 2 0|4 t 4 -2 0|5 p 5 -3 0|7 a -5 0 3 6 0"
    ),
    "a hidden literal as the root": Forgery("F-5", showing(Formula(2, [(2,)]), 1), "r 2|2 t 3 0"),
    "a sum on a hidden variable": Forgery(
        "F-5", showing(TWO_FREE, 1), "r 4|1 t 3 0|2 s 4 2 -2 0|5 a 4 0 3 4 0"
    ),
    "a sum of Skolem nodes": Forgery(
        "N-2", showing(TWO_FREE, 1), "r 5|1 t 3 2 0|2 t 4 -2 0|3 s 5 3 4 1 2 0|6 a 5 0 1 4 0"
    ),
}
TABLES = {
    "mice": ({name: Forgery(name, *forged) for name, forged in MICE.items()}, conditions.MICE),
    "mice+": (FORGERIES, conditions.MICE_PLUS),
    "cpog": ({name: Forgery(name, *forged) for name, forged in POG.items()} | SKOLEM, conditions.POG),
}
ALL = [(format, name) for format, (forgeries, _) in TABLES.items() for name in forgeries]


@pytest.mark.parametrize("format", TABLES)
def test_each_condition_has_a_forgery(format):
    forgeries, wordings = TABLES[format]
    assert {forgery.condition for forgery in forgeries.values()} == wordings.keys()


@fast_and_plain
@pytest.mark.parametrize("format, name", ALL)
def test_only_this_condition_stops_its_forgery(format, name, plain, monkeypatch):
    condition, formula, proof = TABLES[format][0][name]
    with pytest.raises(WrongProof) as raised:
        nnf2trace.check(formula, text(proof), plain=plain)
    assert raised.value.condition == condition

    broken = conditions.broken
    monkeypatch.setattr(
        conditions, "broken", lambda name, *rest: None if name == condition else broken(name, *rest)
    )
    monkeypatch.setattr(
        numbers, "require_uncrossed", lambda *_: None
    )  # it would catch some of the wrong answers
    if condition == "root":  # nothing else objects, but there is no count to give
        with pytest.raises((AssertionError, TypeError)):
            nnf2trace.check(formula, text(proof), plain=plain)
    else:
        assert nnf2trace.check(formula, text(proof), plain=plain).verified


@fast_and_plain
@pytest.mark.parametrize("claim", ["m 1 1 1 -1 0", "m 1 1 1 -1 2 0", "e 1 1 1 1 -1 0", "a 1 1 0 -1 1 0"])
def test_a_contradictory_assumption_is_named_before_any_rule(claim, plain):
    with pytest.raises(WrongProof) as raised:
        nnf2trace.check(OR, text(VALID + claim), plain=plain)
    assert raised.value.condition == "assumption"


@fast_and_plain
def test_a_rejection_names_the_line_the_rule_and_the_culprit(plain):
    with pytest.raises(WrongProof) as raised:
        nnf2trace.check(OR, text(MICE["E-5"][1]), plain=plain)
    assert str(raised.value) == "<stream>:9: extension: an added literal satisfies the old clause 1 [E-5]"
