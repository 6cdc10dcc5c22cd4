"""A sharded proof: cubes that partition the assignments, and a proof under each."""

import os
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from nnf2trace.checking import conditions
from nnf2trace.checking.proofs import counted, verify
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, WrongProof
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.formats import manifest
from nnf2trace.formats.manifest import Shard
from nnf2trace.formats.source import opened


def require_partition(formula: Formula, shards: Sequence[Shard], clock: Clock) -> None:
    """Disjoint cubes cover all assignments if their shares of them add up to 1.

    Cubes that differ only in a hidden variable could both count one projected model.
    """
    for shard in shards:
        variables = set(map(abs, shard.cube))
        hides = not all(map(formula.shows, variables))
        if len(variables) < len(shard.cube) or max(variables, default=0) > formula.variables or hides:
            conditions.broken("S-1", "shard", shard.line)
    for first, second in combinations(shards, 2):
        clock.tick()
        if set(first.cube).isdisjoint([-literal for literal in second.cube]):
            conditions.broken("S-2", "shard", second.line, [first.line])
    longest = max((len(shard.cube) for shard in shards), default=0)
    if sum(1 << longest - len(shard.cube) for shard in shards) < 1 << longest:
        conditions.broken("S-3", "manifest", None)


def file_in(folder: str, name: str) -> str:
    """Folders come from other people, and reading a pipe or a device need never end."""
    path = os.path.join(folder, name)
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError("this is no regular file, as all in a folder of shards must be", path)
    return path


def read(formula: Formula, folder: str, clock: Clock) -> list[Shard]:
    with opened(file_in(folder, manifest.NAME), clock) as source:
        fingerprint, shards = manifest.read(source)
    try:
        if fingerprint != formula.fingerprint(with_weights=False):
            conditions.broken("S-0", "manifest", None)
        require_partition(formula, shards, clock)
    except WrongProof as fault:
        fault.file = source.name
        raise
    return shards


def verify_shard(
    clock: Clock,
    formula: Formula,
    folder: str,
    shard: Shard,
    plain: bool = False,
    strict: bool = True,
    jobs: int = 1,
) -> Count:
    under = formula.under(shard.cube)
    with opened(file_in(folder, shard.file), clock) as source:
        return counted(under, verify(under, source, plain=plain, strict=strict, jobs=jobs), clock)


def unproved(formula: Formula, cubes: Sequence[Literals]) -> Count:
    """What needs no proof: the models in disjoint cubes are between none and all of their assignments.

    No weight may be negative or complex.
    """
    shown = formula.shown_variables()
    if formula.weights is None:
        return Count.between(0, sum(1 << len(shown) - len(cube) for cube in cubes), verified=True)
    weights = IntegerWeights.shown_in(formula)
    everything = weights.total(shown)
    upper = 0
    for cube in cubes if everything else ():
        upper += everything // weights.total([abs(literal) for literal in cube]) * weights.product(cube)
    return Count(lower=0, upper=Fraction(upper, weights.denominator), verified=True, weighted=True)


def verify_folder(formula: Formula, folder: str, plain: bool, strict: bool, jobs: int, clock: Clock) -> Count:
    shards = read(formula, folder, clock)
    counts: list[Count] = []
    with clock.stage("checking", lambda: len(counts) / len(shards)):
        counts.extend(verify_shard(clock, formula, folder, shard, plain, strict, jobs) for shard in shards)
    return Count.total(counts)
