"""Mutants of SDDs, BDDs and d-DNNFs: each verdict, count and witness must be that of brute force.

example: python scripts/mutate_circuits.py 5000
"""

import argparse
import io
import warnings
from collections import Counter
from itertools import product
from random import Random

import nnf2trace
from circuit_files import MAKERS, as_d4, is_decomposable, mutant, parsed, times
from instances import brute_force, projections, random_problem
from nnf2trace import Formula, WrongDag

KINDS = ("sdd", "dddmp", "c2d", "sdd", "dddmp", "d4")

Counts = dict[tuple[int, ...], int]  # how often a circuit counts each assignment of the shown variables


def tried(seed: int) -> tuple[str, str]:
    """The format and the verdict. Raises AssertionError if brute force has another."""
    random, kind = Random(seed), KINDS[seed % len(KINDS)]
    formula = _problem(random)
    original = text = MAKERS.get(kind, MAKERS["c2d"])(formula, random)
    for _ in range(random.choice((1, 1, 2))):
        text = mutant(text, formula, random)
    circuit = parsed(text)
    counts = {row: times(circuit, row) for row in product(*[(-x, x) for x in formula.shown_variables()])}
    text = as_d4(text) if kind == "d4" else text
    verdict = _with_the_formula(text, formula, counts, random, decomposes=is_decomposable(circuit))
    if verdict != "not decomposable":
        _alone(text, original, formula, counts)
    return kind, verdict


def _problem(random: Random) -> Formula:
    """Mostly one with several models, or there would be little but decisions to mutate."""
    while True:
        formula = random_problem(random.getrandbits(32), 7)
        if formula.shown_variables() and (len(projections(formula)) > 4 or random.random() < 0.05):
            return formula


def _with_the_formula(
    text: str, formula: Formula, counts: Counts, random: Random, *, decomposes: bool
) -> str:
    models = projections(formula)
    wrong = {row for row, count in counts.items() if count != (row in models)}
    format = random.choice(["mice+", "scpog", *["mice", "cpog"] * (formula.shown is None)])
    try:
        result = nnf2trace.certify(formula, io.StringIO(text), format=format)
    except WrongDag as fault:
        assert decomposes == ("not decomposable" not in fault.message)
        if fault.assignment is None:
            assert not decomposes and {row for row in counts if counts[row]} == models
            assert "exactly the formula's models" in fault.message
            return "not decomposable"
        row = tuple(fault.assignment)
        assert row in wrong
        verdict = "adds" if row not in models else "counts twice" if counts[row] else "lacks"
        words = {"adds": "the DAG has this model", "counts twice": "twice", "lacks": "the DAG has not"}
        assert words[verdict] in fault.message
        return verdict if decomposes else "not decomposable"
    assert decomposes and not wrong and result.verified and result.count == brute_force(formula)
    assert result.dag
    return result.dag


def _alone(text: str, original: str, formula: Formula, counts: Counts) -> None:
    """`stats` and `equivalent`, which do not compare it with the formula."""

    def times_counted(assignment: object) -> int:
        assert isinstance(assignment, tuple)
        return counts[tuple(x if x in assignment else -x for x in formula.shown_variables())]

    try:
        stats = nnf2trace.stats(io.StringIO(text), formula=formula, unweighted=True)
        assert max(counts.values()) < 2 and "deterministic" in stats.properties
        assert stats.count == sum(counts.values())
    except WrongDag as fault:
        assert times_counted(fault.assignment) > 1
    try:
        comparison = nnf2trace.equivalent(io.StringIO(text), io.StringIO(original))
    except WrongDag as fault:
        assert times_counted(fault.assignment) > 1
        return
    assert comparison.equivalent == ({row for row in counts if counts[row]} == projections(formula))
    assert comparison.equivalent or comparison.model_of_first == bool(times_counted(comparison.assignment))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("mutants", type=int)
    parser.add_argument("--seed", type=int, default=0, help="the first mutant's")
    options = parser.parse_args()
    warnings.simplefilter("ignore", nnf2trace.Notice)
    verdicts = Counter[tuple[str, str]]()
    for seed in range(options.seed, options.seed + options.mutants):
        try:
            verdicts[tried(seed)] += 1
        except Exception as error:
            error.add_note(f"the mutant's seed is {seed}")
            raise
    for (kind, verdict), number in sorted(verdicts.items()):
        print(f"{kind:6} {verdict:17} {number:6,}")
    print(f"all {options.mutants:,} verdicts are those of brute force")


if __name__ == "__main__":
    main()
