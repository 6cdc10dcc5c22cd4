import io
import itertools
import os
import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

import nnf2trace
from instances import assignments, brute_force, random_formula, random_weights
from mutate import projected_problem
from nnf2trace import Formula
from support import ROOT, SHARED, fast_and_plain, needs_shared, save, text

SMALL_HEAP = os.environ | {"CML_HEAP_SIZE": "64", "CML_STACK_SIZE": "64"}
XOR = [[1, 2], [-1, -2]]
# The negation of "both or neither", with a spare operation that is removed again.
CRAT = (
    "1 i 1 2 0|3 p 3 1 2 0|6 p 4 -1 -2 0|9 s 5 3 4 * 0|12 p 6 -1 2 0|do 6|15 a -3 0 * 0|16 a -4 0 * 0|17 a -5 0 * 0|"
    "dc 15 * 0|dc 16 * 0|dc 1 * 0|dc 2 * 0"
)


@fast_and_plain
def test_crat_with_negation_and_inferred_hints(plain):
    assert nnf2trace.check(XOR, text(CRAT), plain=plain).count == 2
    weighted = "p cnf 2 2|1 2 0|-1 -2 0|c p weight 1 3 0|c p weight -1 -3 0|c p weight 2 0.25 0"
    assert nnf2trace.check(text(weighted), text(CRAT), plain=plain).count == 1.5


def test_inferred_hints_do_not_make_a_wrong_clause_follow():
    with pytest.raises(nnf2trace.WrongProof, match="N-2"):
        nnf2trace.check(XOR, text("3 a 1 0 * 0"))


def notes_example(number):
    """The file of a worked example, without the table's explanations."""
    table = (
        (SHARED / "papers/crat-notes.txt")
        .read_text()
        .split("A). CRAT File Contents")[number]
        .split("B). Proof")[0]
    )
    lines = [re.sub(r"[A-Z].*", "", line).split() for line in table.splitlines()]
    return "|".join(" ".join(words) for words in lines if words[-1:] == ["0"])


@needs_shared
def test_the_notes_worked_examples():
    first, second = [[1, 2, 3]], [[1, 2, 3], [-1, 2]]
    assert nnf2trace.check(first, text(notes_example(1))).count == 7
    assert nnf2trace.check(second, text(notes_example(2))).count == 5
    assert nnf2trace.check(second, text(notes_example(3).replace("1 1 2 3 0", "1 i 1 2 3 0"))).count == 5


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("program, format", [("cpog-check", "cpog"), ("cake_scpog", "scpog")])
def test_the_outside_checkers_accept_our_proofs(program, format, seed):
    if not shutil.which(program):
        pytest.skip(f"{program} is not on PATH")
    formula = random_formula(seed)
    nnf2trace.count(formula, trace="proof", format=format)
    said = subprocess.run([program, save(formula), "proof"], capture_output=True, text=True, env=SMALL_HEAP)
    if format == "cpog":
        assert f"Regular model count = {brute_force(formula)}\n" in said.stdout, said.stdout + said.stderr
    else:
        assert "s VERIFIED" in said.stdout, said.stderr


# Only x1 and x2 are shown, and they are not both false.
PROJECTED = Formula(4, [(1, 3, 4), (2, -3), (2, -4)], shown=frozenset({1, 2}))


@fast_and_plain
def test_skolem_nodes_weigh_one_and_other_operations_may_have_hidden_variables(plain):
    example = re.search(r"```text\n(r [^`]*)", (ROOT / "docs/how-it-works/cpog.md").read_text())[1]
    proof = re.sub("  .*", "", example) + "30 p 20 3 4 0|40 t 21 3 3 0"
    assert nnf2trace.check(PROJECTED, text(proof), plain=plain).count == 3
    weighted = replace(PROJECTED, weights={x: Fraction(x, 7) for x in (1, -1, 2, 3, -3, -4)})
    assert nnf2trace.check(weighted, text(proof), plain=plain).count == brute_force(weighted)


@fast_and_plain
@pytest.mark.parametrize(
    "clauses, proof",
    [
        ([(1, 1), (2,)], "r 4|3 t 3 2 0|4 p 4 1 3 0|7 a 4 0 1 3 4 0"),
        ([(1,), (2, -2)], "r 4|3 t 3 0|4 p 4 1 3 0|7 a 4 0 1 3 4 0"),
        ([(1,), (2,)], "r 4|3 t 3 2 0|4 p 4 1 3 0|7 p 5 1 2 0|10 a 5 0 1 2 7 0|11 a 4 0 10 8 3 4 0"),
    ],
    ids=["a hint repeats its unit", "no path mentions a tautology", "a hidden literal in a lemma's product"],
)
def test_sound_proofs_pass_that_cake_scpog_refuses(clauses, proof, plain):
    assert nnf2trace.check(Formula(2, clauses, shown=frozenset({1})), text(proof), plain=plain).count == 1


def forgery(seed):
    """A random graph, and a formula that its root seems to imply. The root's clause is proved by cases,
    so unlike a mutant this often gets past the hints, to the conditions on the graph."""
    random = Random(seed)
    n = random.randint(2, 4)
    shown = range(1, random.randrange(n) + 1)
    hidden = range(len(shown) + 1, n + 1)
    lines, numbers = [], itertools.count(100, 10)
    paths = {x: [{x}] for v in range(1, n + 1) for x in (v, -v)}  # the literals on each, by argument

    def literal(variables):
        return random.choice((1, -1)) * random.choice(variables)

    def mostly(variables):
        return literal(variables if variables and random.random() < 0.9 else range(1, n + 1))

    def on(path):
        return random.choice(sorted(path)) if path and random.random() < 0.95 else literal(range(1, n + 1))

    def define(kind, *arguments):
        name, below = n + len(lines) + 1, [paths[argument] for argument in arguments]
        lines.append(f"{next(numbers)} {kind} {name} {' '.join(map(str, arguments))} {'* ' * (kind == 's')}0")
        joined = (
            itertools.chain(*below) if kind == "s" else (set().union(*p) for p in itertools.product(*below))
        )
        paths[name] = paths[-name] = list(joined)[:8]
        return name

    def node(depth):
        match random.choice("tlp" if depth == 0 else "ppdddsno"):
            case "t":
                return define("t", *[mostly(hidden) for _ in range(random.randint(1, 2))])
            case "l":
                return mostly(shown)
            case "p":
                return define("p", *[node(depth - 1) for _ in range(2 * bool(depth))])
            case "d":
                x = mostly(shown)
                return define("s", define("p", x, node(depth - 1)), define("p", -x, node(depth - 1)))
            case "s":
                return define("s", node(depth - 1), node(depth - 1))
            case "n":
                return -node(depth - 1)
        return random.choice(list(paths))

    root = node(random.randint(0, 2))
    clauses = [tuple(map(on, paths[root])) for _ in range(random.randint(0, 5))]
    for depth in range(n, -1, -1):
        lines += [
            f"{next(numbers)} a {' '.join(map(str, [root, *case]))} 0 * 0" for case in assignments(depth)
        ]
    if random.random() < 0.2:
        lines += [f"dc {number} * 0" for number in range(1, len(clauses) + 1)]
    weights = random_weights(seed, n) if seed % 2 else None
    return Formula(n, clauses, weights, shown=frozenset(shown)), "|".join([f"r {root}", *lines])


def forgery_outcomes(seeds, plain):
    outcomes = Counter()
    for formula, proof in map(forgery, seeds):
        try:
            count = nnf2trace.check(formula, text(proof), plain=plain).count
        except nnf2trace.Error as error:
            outcomes[getattr(error, "condition", "input error")] += 1
        else:
            outcomes["right" if count == brute_force(formula) else "wrong"] += 1
    return outcomes


@fast_and_plain
def test_a_random_graph_passes_only_with_the_right_count(plain):
    outcomes = forgery_outcomes(range(1000), plain)
    assert not outcomes["wrong"]
    assert outcomes.keys() >= {"right", "N-2", "N-5", "N-8", "F-4", "F-5"}


def save_projected(formula):
    path = Path(save(formula))
    path.write_text(f"c t pmc\n{path.read_text()}c p show {' '.join(map(str, [*formula.shown, 0]))}\n")
    return str(path)


def projected_proofs(route, how_many):
    """d4solver does not project on no variable at all."""
    formulas = (projected_problem(seed, 10) for seed in itertools.count())
    for formula in itertools.islice((f for f in formulas if f.shown or route == "search"), how_many):
        proof = io.StringIO()
        if route == "search":
            nnf2trace.count(formula, trace=proof, format="scpog")
        else:
            dag = pytest.importorskip("py_d4").Solver(save_projected(formula)).compile().getNNFString()
            nnf2trace.translate(formula, io.StringIO(dag), proof, format="scpog")
        yield formula, proof.getvalue()


@pytest.mark.parametrize("route, how_many", [("search", 150), ("d4solver", 30)])
def test_our_projected_proofs_give_the_count_of_brute_force(route, how_many):
    with_skolem_nodes = 0
    for formula, proof in projected_proofs(route, how_many):
        with_skolem_nodes += " t " in proof
        for plain in (False, True):
            assert nnf2trace.check(formula, text(proof), plain=plain).count == brute_force(formula), proof
    assert with_skolem_nodes > how_many / 2


@pytest.mark.skipif(not shutil.which("cake_scpog"), reason="cake_scpog is not on PATH")
@pytest.mark.parametrize("route", ["search", "d4solver"])
def test_cake_scpog_accepts_our_projected_proofs(route):
    for formula, proof in projected_proofs(route, 200):
        Path("proof").write_text(proof)
        command = ["cake_scpog", save_projected(formula), "proof"]
        said = subprocess.run(command, capture_output=True, text=True, env=SMALL_HEAP)
        assert "s VERIFIED" in said.stdout, said.stderr + proof
