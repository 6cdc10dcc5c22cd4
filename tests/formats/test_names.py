"""Which names a DIMACS file gives, and that they work wherever a variable does."""

from fractions import Fraction
from random import Random

import pytest
from pysat.formula import CNF

import nnf2trace
from nnf2trace import Formula, InputError, Notice, read_formula
from nnf2trace.api.literals import literals, spelled, variables
from support import text

NAMES = ["Motor", "Front light", "a,b", "ind", "none", "1-2", "3", "2024", "-x"]
NAMED = Formula(10, [], names=dict(enumerate(NAMES, 1)), aliases={-10: ["dark"]}, support=frozenset({2}))


def read(comments):
    return read_formula(text(f"p cnf 3 0|{comments}"))


@pytest.mark.parametrize(
    "comments, names",
    [
        ("c 1 fan|c 1 breeze|c 2$ Front light|c 4 beyond", {1: "breeze", 2: "Front light"}),
        ("c 1 lamp|c -1 dark|c -2 dry", {1: "lamp", 2: "not dry"}),
        ('c 1 NET bool|c 2 DIR nonbool "-R -n"|c 3 BIG hidden_bool', {1: "NET", 2: "DIR", 3: "BIG"}),
        ("c 1 HZ int 100|c 2 Guitar string|c 3 usb tristate", {1: "HZ", 2: "Guitar string", 3: "usb"}),
        ("c 1 Front light|c 1 clause follows|c 3 clauses follow|c 2 variables", {1: "Front light"}),
        ("c 3 BN nodes, expanded to 3 nodes|c 2 nodes created.|c 1 1 0  -->  1 1", {}),
        ("c 1 Motor|c 1 drives the wheel|c 2 is the root", {1: "Motor"}),
        ("c 2 variable speed|c 3 26 inch wheel", {2: "variable speed", 3: "26 inch wheel"}),
        ("c 1 Front\xa0light\u200b|c 2 Bell\x1a", {1: "Front light", 2: "Bell"}),
    ],
)
def test_the_name_to_display(comments, names):
    formula = read(comments)
    assert formula.names == names
    assert all(literals(formula, [name]) == (x,) for x, name in names.items())


@pytest.mark.parametrize(
    "given, meant",
    [("fan", 1), ("-breeze", -1), ("dark", -2), ("-dark", 2), ("NET", 3), ("-NET bool", -3), ("are left", 3)],
)
@pytest.mark.filterwarnings("error")
def test_every_text_names_its_literal(given, meant):
    comments = "c 1 fan|c 1 breeze|c -2 dark|c 3 NET bool|c 3 are left"
    assert literals(read(comments), given) == (meant,)
    assert literals(read_formula(read(comments)), given) == (meant,)
    assert literals(read_formula(CNF(from_string=comments.replace("|", "\n") + "\n3 0\n")), given) == (meant,)


def test_the_whole_text_of_a_variables_last_comment_always_names_it():
    """Those were the only names of the first releases."""
    texts = ["a", "b", "a bool", "not a", "clauses follow", "a\xa0b", "a b"]
    for seed in range(300):
        random = Random(seed)
        lines = [(random.choice([1, 2, 3, -1, -2]), random.choice(texts)) for _ in range(5)]
        formula = read("|".join(f"c {literal} {name}" for literal, name in lines))
        last = {x: name for x, name in lines if x > 0}
        for x, name in last.items():
            if list(last.values()).count(name) == 1:
                assert literals(formula, f"{name},-{name}") == (-x, x)


@pytest.mark.parametrize("saved", ["Größe", "Gro\u0308ße", "Größe\0"])
@pytest.mark.parametrize("typed", ["Größe", "Gro\u0308ße", "Gr\udcc3\udcb6\udcc3\udc9fe"])
def test_accents_however_they_are_saved_and_typed(saved, typed):
    formula = read(f"c 2 {saved}")
    assert formula.names == {2: "Größe"}
    assert (literals(formula, f"-{typed}"), variables(formula, typed, "--show")) == ((-2,), (2,))


def test_a_name_in_doubt():
    with pytest.warns(Notice, match="taking `fan` as 2, though it could be 1 too"):
        assert literals(read("c 1 fan|c 1 breeze|c 2 fan"), "fan") == (2,)
    with pytest.raises(InputError, match="`A` names the variables 1 and 2"):
        literals(read("c 1 A bool|c 2 A nonbool"), "A")
    with pytest.raises(InputError, match="`A` names the literals -1 and 2"):
        literals(read("c -1 A|c 2 A bool"), "A")


@pytest.mark.parametrize(
    "given, meant",
    [
        ("9, Motor,4-5 ,Front light", (1, 2, 4, 5, 9)),
        ("1 8-9", (1, 8, 9)),
        ('"a,b","1-2","3"', (3, 6, 7)),
        ('"ind"', (4,)),
        ("none,ind", (4, 5)),
        ("2024,-x,dark", (8, 9, 10)),
        (["a,b", 1, "ind", "8-9"], (1, 3, 4, 8, 9)),
        ([], ()),
    ],
)
@pytest.mark.filterwarnings("error")
def test_variables_by_number_range_and_name(given, meant):
    assert variables(NAMED, given, "--only") == meant
    assert read_formula(NAMED, show=given).shown == set(meant)


@pytest.mark.parametrize("given, meant", [("ind", (2,)), ("none", ()), ("1-2", (1, 2)), ("3", (3,))])
def test_keywords_and_numbers_come_before_names(given, meant):
    with pytest.warns(Notice, match=f'--only: taking {given} as .* write `"{given}"`'):
        assert variables(NAMED, given, "--only") == meant


def test_each_variable_can_be_spelled():
    assert all(variables(NAMED, spelled(name), "--show") == (x,) for x, name in NAMED.names.items())


@pytest.mark.parametrize(
    "given, cause",
    [
        ("motor", "--only: no variable is named `motor`; did you mean `Motor`"),
        ("-Motor", "--only takes .* or their names, not '-Motor'"),
        ("Motor,,2", "--only takes"),
        ("5-4", "--only takes"),
        ("Motor,9-11", "--only has variable 11, which is beyond"),
    ],
)
def test_what_is_no_variable(given, cause):
    with pytest.raises(InputError, match=cause):
        variables(NAMED, given, "--only")


def test_an_object_takes_names_for_its_weights_and_shown_variables():
    def count(**fields):
        names = {1: "Motor", 2: "Bell"}
        return nnf2trace.count(Formula(3, [(1, 2)], names=names, aliases={-2: ["quiet"]}, **fields)).count

    assert count(weights={"Motor": "1/2", "-Motor": 3, "quiet": 5}, shown=["Motor", 2]) == Fraction(6)
    with pytest.raises(InputError, match="`weights`: no variable is named `Moter`"):
        count(weights={"Moter": 1})
    with pytest.raises(InputError, match="`shown`: no variable is named `Bel`"):
        count(shown=["Bel"])
    with pytest.raises(InputError, match="two keys of the weights stand for literal -2"):
        count(weights={"quiet": 1, -2: 2})


@pytest.mark.parametrize("aliases", [["a"], {1: "a"}, {1: [2]}, {0: ["a"]}, {"a": ["b"]}])
def test_unusable_aliases(aliases):
    with pytest.raises(InputError, match="alias"):
        read_formula(Formula(1, [], aliases=aliases))


def test_a_table_and_a_picture_show_a_variable_that_only_its_negation_names():
    formula = read("c -1 dark")
    assert nnf2trace.marginals(formula).names == {1: "not dark"}
    assert "dark" in nnf2trace.dot(text("nnf 1 0 3|L 1"), formula=formula.under((1,))).source
