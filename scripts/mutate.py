"""Mutation testing of the checkers: a mutant of a valid proof may be accepted only with a true answer,
and the plain and the fast checker must agree on it. With --formal, the formal checker takes the plain one's place.

example: python scripts/mutate.py 100000 --format mice
"""

import argparse
import io
import itertools
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

import nnf2trace
from brute_proofs import brute_proof
from instances import brute_force, models, random_formula, random_problem
from nnf2trace import Formula

FORMATS = ("mice", "mice+", "cpog", "scpog")
# With weights and shown variables: version 2 of mice+, the same with a relaxation, and SCPOG.
_PROJECTED = ("mice+2", "mice+x", "skolem")
KINDS = (*FORMATS, *_PROJECTED)
_MUTANTS_PER_PROOF = 25


def valid_proof(formula: Formula, format: str, seed: int) -> str:
    """From each source of proofs in turn, so that every rule comes up."""
    proof = io.StringIO()
    if format == "mice+" and seed % 3 == 0:
        nnf2trace.estimate(formula, samples=1 + seed % 4, seed=seed, easy_bound=seed % 5, trace=proof)
    elif format == "mice+" and seed % 3 == 1:
        nnf2trace.translate(formula, io.StringIO(kernelized(formula, Random(seed))), proof, format=format)
    else:
        engines = ["search", "enumerate", *["dp"] * (format == "mice")]
        nnf2trace.count(formula, engine=engines[seed % len(engines)], trace=proof, format=format)
    return proof.getvalue()


def projected_problem(seed: int, most_variables: int) -> Formula:
    """With at least one hidden variable."""
    formula, random = random_problem(seed, most_variables), Random(seed)
    shown = random.sample(range(1, formula.variables + 1), random.randrange(formula.variables))
    return replace(formula, shown=frozenset(shown))


def case(kind: str, seed: int) -> tuple[Formula, str]:
    """A formula and a valid proof of it."""
    if kind == "mice+2":
        exact = seed % 3 > 0
        formula = random_problem(seed, 7, negative=exact)
        return formula, brute_proof(formula, seed, exact)
    if kind == "mice+x":
        exact = seed % 4 == 0
        formula = random_problem(seed, 7, negative=exact)
        return formula, brute_proof(formula, seed, exact, relaxed=True)
    if kind == "skolem":
        formula, proof = projected_problem(seed, 7), io.StringIO()
        nnf2trace.count(formula, trace=proof, format="scpog")
        return formula, proof.getvalue()
    formula = random_formula(seed, 6)
    return formula, valid_proof(formula, kind, seed)


def kernelized(formula: Formula, random: Random) -> str:
    """A partial CCDD, made by brute force, with a kernel wherever there is an equivalence."""
    lines: list[str] = []

    def add(*words: object) -> int:
        lines.append(" ".join(map(str, [len(lines), *words])))
        return len(lines) - 1

    def node(rows: set[tuple[int, ...]], variables: list[int]) -> int:
        if not rows or len(rows) == 2 ** len(variables):
            return add("T" if rows else "F")
        if random.random() < 0.05:
            return add("?")
        x, *others = variables
        for y in others:
            for sign in (1, -1):
                if all((row[x - 1] > 0) == (sign * row[y - 1] > 0) for row in rows):
                    return add("K", node(rows, [v for v in variables if v != y]), x, sign * y)
        low, high = (node({row for row in rows if row[x - 1] == literal}, others) for literal in (-x, x))
        return add("V", x, low, high)

    node(models(formula), list(range(1, formula.variables + 1)))
    return "\n".join([f"p pccdd {formula.variables} {len(lines)}", *lines, ""])


def mutant(proof: str, random: Random) -> str:
    lines = [line.split() for line in proof.splitlines()]
    for _ in range(random.choice((1, 1, 1, 2, 3))):
        at = random.randrange(len(lines))
        words = lines[at]
        numbers = [i for i, word in enumerate(words) if word.lstrip("-").isdigit()]
        i = random.choice(numbers[:-1] or numbers or [0])
        twin = random.choice([other for other in lines if other[0] == words[0]])
        match random.choice(("change", "drop", "repeat", "move", "flip", "redirect", "shorten", "zero")):
            case "change" if numbers:
                words[i] = str(int(words[i]) + random.choice((-2, -1, 1, 2)))
            case "flip" if numbers:
                words[i] = str(-int(words[i]))
            case "redirect" if i < len(twin):
                words[i] = twin[i]
            case "shorten" if len(words) > 2:
                del words[i]
            case "zero" if numbers:
                words[i] = "0"
            case "repeat":
                lines.insert(random.randrange(len(lines) + 1), list(words))
            case "move":
                lines.insert(random.randrange(len(lines)), lines.pop(at))
            case _ if len(lines) > 1:
                del lines[at]
    return "".join(" ".join(words) + "\n" for words in lines)


def relaxation_mutant(proof: str, random: Random) -> str:
    """Changes that random edits seldom hit: to the place of `x`, and to what is weakened and where."""
    lines = proof.splitlines()
    x, last = lines.index("x"), len(lines) - 1
    weakening = f"w {random.randint(1, int(lines[0].split()[-1]) + 2)} 0"
    match random.choice(("move", "early", "late", "after", "carry", "swap", "again", "only")):
        case "move":
            lines.insert(random.randint(1, last), lines.pop(x))
        case "early":
            lines.insert(random.choice((1, random.randint(1, x))), weakening)
        case "late":
            lines.insert(random.randint(x + 1, last), weakening)
        case "after":
            lines.insert(x + 1, random.choice((weakening, "w 0")))
        case "carry":
            lines[random.randint(x + 1, last - 1)] = random.choice(lines[1:x])
        case "swap":
            lines[1:last] = [*lines[x + 1 : last], "x", *lines[1:x]]
        case "again":
            lines[last:last] = lines[x:last]
        case _:
            del lines[1 : x + random.randrange(2)]
    return "\n".join([*lines, ""])


def other_question(formula: Formula, random: Random) -> Formula:
    """With one variable shown or hidden, or one weight changed."""
    x = random.randint(1, formula.variables)
    if random.random() < 0.5:
        return replace(formula, weights={**(formula.weights or {}), random.choice((x, -x)): Fraction(5, 7)})
    shown = frozenset(range(1, formula.variables + 1)) if formula.shown is None else formula.shown
    return replace(formula, shown=shown ^ {x})


def with_proved_bounds(formula: Formula, proof: str) -> str:
    """A forger would state the bounds that the checker comes to, so a mutant does too."""
    try:
        nnf2trace.check(formula, io.StringIO(proof), jobs=1)
    except nnf2trace.Error as error:
        if proved := re.search(r"should be (\d+ \d+) \[bounds", error.message):
            return re.sub(r"(?m)^s .*", f"s {proved[1]}", proof)
    return proof


def verdict(
    formula: Formula, proof: str, plain: bool = False, formal: bool = False
) -> tuple[object, object] | None:
    try:
        result = nnf2trace.check(formula, io.StringIO(proof), plain=plain, jobs=1, formal=formal)
    except nnf2trace.Error:
        return None
    if not result.lower.real <= brute_force(formula) <= result.upper.real:
        raise AssertionError(f"a wrong answer was accepted for {vars(formula)}:\n{proof}")
    return result.lower, result.upper


def mutants(kind: str, seed: int) -> Iterator[tuple[Formula, str]]:
    """Of one valid proof."""
    (formula, proof), random = case(kind, seed), Random(seed)
    if verdict(formula, proof, plain=False) is None:
        raise AssertionError(f"a valid proof was rejected, with seed {seed}")
    for _ in range(_MUTANTS_PER_PROOF):
        if kind in _PROJECTED and random.random() < 0.15:
            asked, changed = other_question(formula, random), proof
        elif kind == "mice+x" and random.random() < 0.35:
            asked, changed = formula, relaxation_mutant(proof, random)
        else:
            asked, changed = formula, mutant(proof, random)
        yield asked, with_proved_bounds(asked, changed) if kind.startswith("mice+") else changed


def outcomes(
    kind: str, how_many: int, first_seed: int = 0, formal: bool = False, projected: bool = False
) -> Iterator[str]:
    """With `projected`, a variable is hidden both in the valid proof's formula and in the mutant's."""
    seeds = (
        seed for seed in itertools.count(first_seed) if not projected or case(kind, seed)[0].is_projected
    )
    cases = (own for seed in seeds for own in mutants(kind, seed) if not projected or own[0].is_projected)
    for formula, proof in itertools.islice(cases, how_many):
        fast, other = verdict(formula, proof), verdict(formula, proof, not formal, formal)
        if fast != other:
            raise AssertionError(f"fast {fast}, the other {other} for {vars(formula)}:\n{proof}")
        yield "rejected" if fast is None else "accepted with a true answer"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("mutants", type=int, help="for each format")
    parser.add_argument("--format", choices=KINDS, action="append")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--formal", action="store_true", help="for mice+, which is all that it reads")
    parser.add_argument("--projected", action="store_true", help="only formulas with a hidden variable")
    options = parser.parse_args()
    kinds = _PROJECTED if options.projected else KINDS
    if not set(options.format or ()).issubset(kinds):
        parser.error(f"--projected is for the formats {', '.join(kinds)}")
    warnings.simplefilter("ignore", nnf2trace.Notice)
    for name in options.format or [kind for kind in kinds if kind.startswith("mice+") or not options.formal]:
        tally = Counter(outcomes(name, options.mutants, options.seed, options.formal, options.projected))
        print(name, dict(tally), flush=True)
