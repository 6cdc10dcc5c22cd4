"""Forged mice+ traces, for the tests of any checker. Each breaks one condition, and nothing else."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from nnf2trace import Formula


class Forgery(NamedTuple):
    condition: str
    formula: Formula
    proof: str  # with | for a newline


def showing(formula, *variables):
    return replace(formula, shown=frozenset(variables))


def uneven(formula, x):
    return replace(formula, weights={x: Fraction(1, 3), -x: Fraction(2, 3)})


OR = Formula(2, [(1, 2)])
ONE_FREE, TWO_FREE = Formula(1, []), Formula(2, [])
UNIT = Formula(1, [(1,)])
EQUAL = Formula(2, [(-1, 2), (1, -2)])
RESOLVABLE = showing(Formula(3, [(1, 3), (2, -3)]), 1, 2)  # it is OR on the shown variables

PLUS, PLUS_2 = "p mice+ 1 2 1|", "p mice+ 2 2 1|"
WALK = "b 1 0|d 1 0|b 0 1 0|b 0 0|"
# In EQUAL, x1 defines x2.
DEFINED = "p mice+ 2 2 2|q 3 1|t 4 1|l 5 -2 4 -5 0 2 3 4 0|"
HIDING = f"{DEFINED}h 2 5|b 1 0|d 1 0|b 0 2 0|b 0 1 0|s 2 2"
KERNEL = "p mice+ 2 2 2|b 1 0|k 1 0 1 2 0 1 2 0|b 0 0|"
RESOLVENT = "p mice+ 2 3 2|a 3 1 2 0 1 2 0|"
ELIMINATED = "re 2 -3 0|b 1 0|d 1 0|b 0 3 0|b 0 0|s 3 3"
ALL_FOUR = "b 0 0|s 4 4"
WALKED = f"{PLUS_2}{WALK}"
NO_CLAUSES = "w 1 0|b 0 0|"

VERSION_1 = {
    "formula": (OR, f"p mice+ 1 3 1|{WALK}s 3 3"),
    "order": (OR, f"{PLUS}{WALK}s 3 3|r 1"),
    "undefined": (OR, f"{PLUS}z 9|s 0 0"),
    "bounds": (OR, f"{PLUS}{WALK}s 4 4"),
    "L-1": (OR, f"{PLUS}l 5 1 2 0 1 0|{WALK}s 3 3"),
    "L-2": (OR, f"{PLUS}l 2 1 0 1 0|b 0 2 0|s 2 2"),
    "B-1": (OR, f"{PLUS}b 0 1 0|s 2 2"),
    "B-2": (Formula(3, [(1, 2), (3,)]), "p mice+ 1 3 2|b 2 0|d 1 0|b 0 1 2 0|b 0 0|d 3 0|z 2|b 0 0|s 3 3"),
    "B-3": (Formula(3, [(1, 2), (3,), (-3,)]), "p mice+ 1 3 3|b 1 0|d 3 0|z 2|z 3|s 0 0"),
    "Z-1": (OR, f"{PLUS}z 1|s 0 0"),
    "P-1": (OR, f"{PLUS}b 2 0|u 1 0 0|u 1 0 0|s 0 4"),
    "R-1": (OR, f"{PLUS}b 2 0|u 1 0 0|r 7|s 0 0"),
    # Under -1 the lemma holds only because the other part has no model. The count is 6.
    "R-2": (
        Formula(4, [(2, 3), (1, 4), (1, -4)]),
        "p mice+ 1 4 3|l 4 1 2 0 2 3 0|b 1 0|d 1 2 0|b 2 0|d 2 0|z 4|b 0 0|d 4 0|z 2|z 3|b 1 0|r 2|s 4 4",
    ),
    "R-3": (TWO_FREE, "p mice+ 1 2 0|b 2 0|d 1 0|b 0 0|b 0 0|r 1|s 8 8"),
    "R-4": (
        Formula(3, [(1, 2, 3), (-1, 2, 3), (-1, -2, -3)]),
        "p mice+ 1 3 3|b 1 0|d 1 0|b 1 0|d 2 0|b 0 1 0|b 0 0|b 1 0|r 2|s 6 6",
    ),
    "K-1": (OR, f"{PLUS}b 1 0|k 1 0 1 2 0 0|b 1 0|u 1 0 0|s 0 4"),
    "K-2": (
        Formula(4, [(1, 2), (-3, 4), (3, -4)]),
        "p mice+ 1 4 3|b 2 0|k 1 0 3 4 0 2 3 0|b 1 0|u 1 0 0|u 3 0 0|s 0 16",
    ),
    "K-3": (ONE_FREE, "p mice+ 1 1 0|l 1 1 -1 0 0|b 1 0|k 1 0 1 1 0 1 1 0|b 0 0|s 1 1"),
    "K-4": (OR, f"{PLUS}b 1 0|k 1 0 1 -2 0 1 1 0|b 0 0|s 2 2"),
    "U-1": (OR, f"{PLUS}b 1 0|u 1 0 1 0|s 1 4"),
    "U-2": (OR, f"{PLUS}b 1 0|u 1 0 -1 -2 0|s 1 4"),
}

VERSION_2 = {
    "forgetting in version 1": Forgery("version", OR, f"{PLUS}fl 0|{WALK}s 3 3"),
    "a negative decision in version 1": Forgery("version", OR, f"{PLUS}b 1 0|d -1 0|b 0 0|b 0 1 0|s 3 3"),
    "a step after the root": Forgery("order", OR, f"{PLUS_2}b 1 0|t 2 1|d 1 0|b 0 1 0|b 0 0|s 3 3"),
    "a twin in a clause of F": Forgery("undefined", OR, f"{PLUS_2}a 2 1 2 3 0 1 0|e 2 1 0|{WALK}s 3 3"),
    "a twin in version 1": Forgery("undefined", OR, f"{PLUS}l 2 1 2 3 0 1 0|{WALK}s 3 3"),
    "a twin after the root": Forgery("undefined", OR, f"{PLUS_2}{WALK}l 2 1 2 3 0 1 0|s 3 3"),
    "a lemma with twins in the walk": Forgery("undefined", OR, f"{PLUS_2}t 2 1|z 2|s 0 0"),
    "the link of a twin": Forgery("undefined", OR, f"{PLUS_2}q 2 3|{WALK}s 3 3"),
    "a forgotten lemma": Forgery("undefined", OR, f"{PLUS_2}l 2 1 2 0 1 0|fl 2 0|l 3 1 2 0 2 0|{WALK}s 3 3"),
    "an erased clause": Forgery("undefined", OR, f"{PLUS_2}a 2 1 2 0 1 0|e 1 2 0|e 2 1 0|{ALL_FOUR}"),
    "a lemma in a RAT step": Forgery(
        "undefined", RESOLVABLE, f"p mice+ 2 3 2|l 3 1 2 0 1 2 0|re 1 3 -2 3 0|re 2 -3 0|{ALL_FOUR}"
    ),
    "a lemma after a RAT step": Forgery(
        "undefined",
        showing(Formula(2, [(2,)]), 1),
        "p mice+ 2 2 1|l 2 2 0 1 0|re 1 2 0|ra 3 -2 0 0|l 4 0 2 3 0|z 4|s 0 0",
    ),
    "a misnumbered mirror": Forgery("L-1", OR, f"{PLUS_2}t 1 1|{WALK}s 3 3"),
    "an addition that does not follow": Forgery("L-2", OR, f"{PLUS_2}a 2 1 0 1 0|b 0 2 0|s 2 2"),
    "an erasure that does not follow": Forgery("L-2", OR, f"{PLUS_2}e 1 0|{ALL_FOUR}"),
    "a resolvent that does not follow": Forgery(
        "L-2", RESOLVABLE, f"p mice+ 2 3 2|re 1 3 -2 0|re 2 -3 0|{ALL_FOUR}"
    ),
    "forgetting a clause of F": Forgery("L-3", OR, f"{PLUS_2}fl 1 0|{WALK}s 3 3"),
    "erasing a lemma": Forgery("X-1", OR, f"{PLUS_2}l 2 1 2 0 1 0|e 2 1 0|{WALK}s 3 3"),
    "an erasure that rests on its own lemma": Forgery("X-2", OR, f"{PLUS_2}l 2 1 2 0 1 0|e 1 2 0|{ALL_FOUR}"),
    "an erasure that rests on itself": Forgery("X-2", OR, f"{PLUS_2}e 1 1 0|{ALL_FOUR}"),
    "erasing on a shown pivot": Forgery("T-1", OR, f"{PLUS_2}re 1 1 0|{ALL_FOUR}"),
    "adding on a shown pivot": Forgery("T-1", OR, f"{PLUS_2}ra 2 1 0 0|b 0 2 0|s 2 2"),
    "a pivot that the clause lacks": Forgery(
        "T-2", showing(Formula(3, [(1, 2)]), 1, 2), f"p mice+ 2 3 1|re 1 3 0|{ALL_FOUR}"
    ),
    "a missing group": Forgery("T-3", RESOLVABLE, f"p mice+ 2 3 2|re 1 3 0|re 2 -3 0|{ALL_FOUR}"),
    "a missing group for an added clause": Forgery(
        "T-3",
        RESOLVABLE,
        "p mice+ 2 3 2|ra 3 3 0 0|b 0 3 2 0|s 2 2",
    ),
    "a group for another clause": Forgery("T-4", RESOLVABLE, f"{RESOLVENT}re 1 3 -2 3 -3 3 0|{ELIMINATED}"),
    "a group twice": Forgery("T-4", RESOLVABLE, f"{RESOLVENT}re 1 3 -2 3 -2 3 0|{ELIMINATED}"),
    "a hint before any group": Forgery("T-4", RESOLVABLE, f"{RESOLVENT}re 1 3 3 -2 3 0|{ELIMINATED}"),
    "hiding twice": Forgery("H-1", UNIT, "p mice+ 2 1 1|hu 1 1|hu 1 1|b 0 1 0|s 1 1"),
    "hiding for a hidden equivalent": Forgery(
        "H-1", showing(EQUAL, 2), "p mice+ 2 2 2|he 1 2 1 2|b 1 0|u 1 0 1 2 0|s 1 1"
    ),
    "showing a shown variable": Forgery("H-2", uneven(UNIT, 1), "p mice+ 2 1 1|t 2 1|v 1 2|b 0 1 0|s 1 1"),
    "hiding under other weights": Forgery("H-3", uneven(EQUAL, 2), HIDING),
    "hiding a variable that is not defined": Forgery("H-4", OR, f"{PLUS_2}h 2 1|{WALK}s 2 2"),
    "a variable that defines itself": Forgery("H-4", OR, f"{PLUS_2}q 2 2|h 2 2|{WALK}s 2 2"),
    "a definition by a hidden variable": Forgery(
        "H-4", showing(EQUAL, 2), f"{DEFINED}h 2 5|b 1 0|u 1 0 1 2 0|s 1 1"
    ),
    "showing a variable that is not defined": Forgery(
        "H-4", showing(OR, 1), f"{PLUS_2}q 2 2|v 2 2|{WALK}s 3 3"
    ),
    "a false unit": Forgery("H-5", OR, f"{PLUS_2}hu 2 1|{WALK}s 2 2"),
    "an equivalence with no way back": Forgery("H-5", OR, f"{PLUS_2}he -1 2 1 1|{WALK}s 2 2"),
    "an equivalence with no way forth": Forgery("H-5", OR, f"{PLUS_2}he 1 -2 1 1|{WALK}s 2 2"),
    "equivalent to itself": Forgery("H-6", ONE_FREE, "p mice+ 2 1 0|l 1 1 -1 0 0|he 1 1 1 1|b 0 0|s 1 1"),
    "blocked on a shown pivot": Forgery("B-4", OR, f"{PLUS_2}o 0 0 1 0|s 4 4"),
    "blocked on an assigned pivot": Forgery("B-4", showing(UNIT), "p mice+ 2 1 1|o 0 1 0 1 0|s 1 1"),
    "dropping what is not blocked": Forgery("B-3", RESOLVABLE, "p mice+ 2 3 2|o 0 0 3 -3 0|s 4 4"),
    "deciding a hidden variable": Forgery("P-2", showing(OR, 1), f"{PLUS_2}b 1 0|d 2 0|b 0 1 0|b 0 0|s 3 3"),
    "a right proof for other shown variables": Forgery("P-2", showing(OR, 2), f"{PLUS_2}{WALK}s 3 3"),
    "counting a free hidden variable twice": Forgery("bounds", showing(OR, 1), f"{PLUS_2}{WALK}s 3 3"),
    "a false witness for hidden variables": Forgery(
        "U-2", showing(Formula(2, [(2,), (-2,)]), 1), "p mice+ 2 2 2|b 1 0|u 2 0 2 0|s 2 2"
    ),
    "reusing a forgotten part": Forgery(
        "R-1", TWO_FREE, "p mice+ 2 2 0|b 1 0|d 1 2 0|b 1 0|u 2 0 0|fp 2 0|b 1 0|r 2|s 0 2"
    ),
    "forgetting an open part": Forgery("R-5", OR, f"{PLUS_2}b 1 0|d 1 0|fp 1 0|b 0 1 0|b 0 0|s 3 3"),
    "forgetting a part twice": Forgery("R-5", OR, f"{PLUS_2}{WALK}fp 1 1 0|s 3 3"),
    "a hidden representative": Forgery("K-5", showing(EQUAL, 2), f"{KERNEL}s 1 1"),
    "a kernel under other weights": Forgery("K-6", uneven(EQUAL, 2), f"{KERNEL}s 2 2"),
}

RELAXATION = {
    "a relaxation in version 1": Forgery("version", OR, f"{PLUS}{WALK}x|{WALK}s 3 3"),
    "a weakening before the relaxation": Forgery("order", OR, f"{PLUS_2}w 1 0|{WALK}s 3 3"),
    "a weakening just before `x`": Forgery("order", OR, f"{WALKED}w 1 0|x|{WALK}s 3 3"),
    "a weakening in the second walk": Forgery("order", OR, f"{WALKED}x|b 1 0|w 1 0|u 1 0 0|s 3 4"),
    "a relaxation before the root": Forgery("order", OR, f"{PLUS_2}x|{WALK}s 3 3"),
    "a relaxation inside the root": Forgery("order", OR, f"{PLUS_2}b 1 0|x|u 1 0 0|s 0 4"),
    "a relaxation after the bounds": Forgery("order", OR, f"{WALKED}s 3 3|x"),
    "a relaxation with no branch": Forgery("order", OR, f"{WALKED}x|s 3 3|{WALK}s 3 3"),
    "two relaxations in a row": Forgery("order", OR, f"{WALKED}x|x|{NO_CLAUSES}s 3 4"),
    "a relaxation of a relaxation": Forgery("order", OR, f"{WALKED}x|{NO_CLAUSES}x|s 3 4"),
    "the second walk's lower bound": Forgery("bounds", OR, f"{WALKED}x|{NO_CLAUSES}s 4 4"),
    "the first walk's upper bound": Forgery("bounds", OR, f"{WALKED}x|{NO_CLAUSES}s 3 3"),
    "a model of the relaxation alone": Forgery(
        "bounds", Formula(1, [(1,), (-1,)]), "p mice+ 2 1 2|b 1 0|u 1 0 0|x|w 2 0|b 0 1 0|s 1 1"
    ),
    "a lemma across `x`": Forgery("undefined", OR, f"{WALKED}l 2 1 2 0 1 0|x|l 3 1 2 0 2 0|{WALK}s 3 3"),
    "a lemma across `w`": Forgery(
        "undefined", OR, f"{WALKED}x|l 2 1 2 0 1 0|w 1 0|l 3 1 2 0 2 0|b 0 0|s 3 4"
    ),
    "a lemma across an empty `w`": Forgery("L-3", OR, f"{WALKED}x|l 2 1 2 0 1 0|w 0|fl 2 0|{WALK}s 3 3"),
    "a weakened clause as a hint": Forgery("undefined", OR, f"{WALKED}x|w 1 0|l 2 1 2 0 1 0|b 0 0|s 3 4"),
    "a lemma with twins in the second walk": Forgery("undefined", OR, f"{WALKED}x|t 2 1|z 2|s 3 0"),
    "a twin after the second root": Forgery("undefined", OR, f"{WALKED}x|{WALK}l 2 1 2 3 0 1 0|s 3 3"),
    "a part across `x`": Forgery("R-1", TWO_FREE, "p mice+ 2 2 0|b 1 0|u 1 0 0|x|b 1 0|r 1|s 0 0"),
    "forgetting a part across `x`": Forgery("R-5", OR, f"{WALKED}x|fp 1 0|{WALK}s 3 3"),
    "names that go on after `x`": Forgery("R-5", OR, f"{WALKED}x|{WALK}fp 2 0|s 3 3"),
    "numbers that begin again after `x`": Forgery(
        "L-1", OR, f"{WALKED}l 2 1 2 0 1 0|x|l 2 1 2 0 1 0|{WALK}s 3 3"
    ),
    "weakening by a lemma": Forgery("X-1", OR, f"{WALKED}x|l 2 1 2 0 1 0|w 2 0|{WALK}s 3 3"),
    "weakening by a clause twice": Forgery("X-1", OR, f"{WALKED}x|w 1 1 0|b 0 0|s 3 4"),
    "leaving out a clause that was not weakened": Forgery("B-3", EQUAL, f"{KERNEL}x|w 1 0|b 0 0|s 2 4"),
    # The first RAT step makes the fast checker index F, which the first root branch must not leave empty.
    "a missing group after `x`": Forgery(
        "T-3", RESOLVABLE, "p mice+ 2 3 2|ra 3 3 -3 0 0|b 1 0|u 1 0 0|x|ra 4 3 0 0|b 0 4 2 0|s 0 2"
    ),
    "hiding again after `x`": Forgery("H-1", UNIT, "p mice+ 2 1 1|hu 1 1|b 0 1 0|x|hu 1 1|b 0 1 0|s 1 1"),
    "hiding under other weights after `x`": Forgery(
        "H-3",
        uneven(EQUAL, 2),
        HIDING.replace("|q", "|b 1 0|u 1 0 0|x|q").replace("s 2 2", "s 0 2"),
    ),
}

FORGERIES = {name: Forgery(name, *forged) for name, forged in VERSION_1.items()} | VERSION_2 | RELAXATION
