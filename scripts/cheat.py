"""Holds the checkers of standard MICE and of CPOG against provers that cheat.

Each cheating proof comes to a wrong count, and both checkers must reject it, strict or not. It *bites* if the plain
checker verifies a wrong count once the cheated conditions are turned off. For every five cheating proofs there
is an honest one, which must give the count of brute force.

example: python scripts/cheat.py 20000 --format mice
"""

import argparse
import io
import warnings
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple
from unittest.mock import patch

import cheat_mice
import cheat_pog
import nnf2trace
from forging import Forged, Stuck
from instances import brute_force, projections
from nnf2trace.checking import conditions, pog
from nnf2trace.checking.plain import mice

PROVERS = {"mice": (cheat_mice.CHEATS, cheat_mice.forge), "cpog": (cheat_pog.CHEATS, cheat_pog.forge)}
_HONEST_EVERY = 5
_INPUT_ERROR = "input error"


class Trial(NamedTuple):
    cheats: Sequence[str]
    conditions: frozenset[str]
    bites: bool


def forged(format: str, seed: int, cheat: str | None) -> tuple[Sequence[str], Forged]:
    """With this cheat, now and then with others too, and with a wrong count. Or else an honest proof."""
    random, (known, forge) = Random(f"{format} {seed} {cheat}"), PROVERS[format]
    has_others = random.random() < 0.15
    while True:
        others = random.sample(list(known), random.randint(1, 2)) if has_others else []
        cheats = list(dict.fromkeys([cheat, *others])) if cheat else []
        with suppress(Stuck):
            made = forge(random, cheats)
            if not cheats or made.models != len(projections(made.formula)):
                return cheats, made


def verdicts(made: Forged, strict: bool) -> Iterator[object]:
    """Of the fast and the plain checker: the count, or why there is none."""
    for plain in (False, True):
        try:
            yield nnf2trace.check(
                made.formula, io.StringIO(made.proof), plain=plain, strict=strict, jobs=1
            ).count
        except nnf2trace.WrongProof as fault:
            yield fault.condition
        except nnf2trace.InputError:
            yield _INPUT_ERROR


@contextmanager
def turned_off(names: Collection[str]) -> Iterator[None]:
    broken = conditions.broken

    def unless_off(condition: str, *details: Any) -> None:
        if condition not in names:
            broken(condition, *details)

    def first_claim(rules: mice.Rules) -> object:
        return min(rules.trace.claims, key=lambda claim: (claim.component.name, len(claim.assumption)))

    with ExitStack() as stack:
        stack.enter_context(patch.object(conditions, "broken", unless_off))
        # Without these two, the checkers would still have no root, or skip the line.
        if "root" in names:
            stack.enter_context(patch.object(mice.Rules, "root", first_claim))
        if "undefined" in names:
            stack.enter_context(patch.object(pog.Rules, "declared", lambda *_: True))
        yield


def bites(made: Forged, cheated: Collection[str]) -> bool:
    formula = replace(made.formula, weights=None)
    # Later steps take the conditions for granted, and without them may come to no count at all.
    with turned_off(cheated), suppress(nnf2trace.Error, KeyError, ValueError):
        return nnf2trace.check(formula, io.StringIO(made.proof), plain=True).count != brute_force(formula)
    return False


def _require(holds: bool, complaint: str, made: Forged) -> None:
    if not holds:
        raise AssertionError(f"{complaint} for {vars(made.formula)}:\n{made.proof}")


def honest_trial(format: str, seed: int) -> Forged:
    _, made = forged(format, seed, None)
    for strict in (False, True):
        found = list(verdicts(made, strict))
        due = {"O-1", "O-2", "undefined"} if strict and made.is_lax else {brute_force(made.formula)}
        _require(found[0] == found[1] and found[0] in due, f"an honest proof gave {found}", made)
    return made


def cheating_trial(format: str, seed: int) -> Trial:
    """The seeds take the cheats in turn. The rejection of a lone cheat must name a condition that it breaks."""
    known = PROVERS[format][0]
    cheats, made = forged(format, seed, list(known)[seed % len(known)])
    cheated = frozenset(condition for cheat in cheats for condition in known[cheat])
    found = {verdict for strict in (False, True) for verdict in verdicts(made, strict)}
    _require(all(isinstance(verdict, str) for verdict in found), f"{cheats} was accepted: {found}", made)
    if len(cheats) == 1:
        _require(found <= (cheated or {_INPUT_ERROR}), f"{cheats} was rejected as {found}", made)
    return Trial(cheats, cheated, bites(made, cheated))


def report(format: str, seeds: range) -> None:
    tried, bitten, honest = Counter[str](), Counter[str](), 0
    for seed in seeds:
        trial = cheating_trial(format, seed)
        row = "several cheats" if len(trial.cheats) > 1 else " and ".join(sorted(trial.conditions))
        tried[row or _INPUT_ERROR] += 1
        bitten[row or _INPUT_ERROR] += trial.bites
        if seed % _HONEST_EVERY == 0:
            honest_trial(format, seed)
            honest += 1
    print(f"{format}: {len(seeds)} proofs of a wrong count were rejected, and {honest} honest ones accepted")
    print(f"{'condition':20} {'proofs':>6} {'bite':>6}")
    for row in sorted(tried):
        print(f"{row:20} {tried[row]:6} {bitten[row]:6}")
    print(f"{'all':20} {tried.total():6} {bitten.total():6}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("proofs", type=int, help="that cheat, for each format")
    parser.add_argument("--format", choices=PROVERS, action="append")
    parser.add_argument("--seed", type=int, default=0, help="that of the first proof")
    options = parser.parse_args()
    warnings.simplefilter("ignore", nnf2trace.Notice)
    for name in options.format or PROVERS:
        report(name, range(options.seed, options.seed + options.proofs))
