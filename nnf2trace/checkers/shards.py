"""A sharded proof: cubes that partition the assignments, and a proof under each."""

import os
from collections.abc import Sequence
from itertools import combinations

from nnf2trace.checkers import conditions
from nnf2trace.checkers.proofs import counted, verify
from nnf2trace.formats import manifest
from nnf2trace.formats.manifest import Shard
from nnf2trace.formats.source import opened
from nnf2trace.model.count import Count
from nnf2trace.model.formula import Formula
from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.errors import WrongProof


def require_partition(formula: Formula, shards: Sequence[Shard], clock: Clock) -> None:
    """Disjoint cubes cover all assignments if their shares of them add up to 1."""
    for shard in shards:
        variables = set(map(abs, shard.cube))
        if len(variables) < len(shard.cube) or max(variables, default=0) > formula.variables:
            conditions.broken("S-1", "shard", shard.line)
    for first, second in combinations(shards, 2):
        clock.tick()
        if set(first.cube).isdisjoint([-literal for literal in second.cube]):
            conditions.broken("S-2", "shard", second.line, [first.line])
    longest = max((len(shard.cube) for shard in shards), default=0)
    if sum(1 << longest - len(shard.cube) for shard in shards) < 1 << longest:
        conditions.broken("S-3", "manifest", None)


def read(formula: Formula, folder: str, clock: Clock) -> list[Shard]:
    with opened(os.path.join(folder, manifest.NAME), clock) as source:
        fingerprint, shards = manifest.read(source)
    try:
        if fingerprint != formula.fingerprint(with_weights=False):
            conditions.broken("S-0", "manifest", None)
        require_partition(formula, shards, clock)
    except WrongProof as fault:
        fault.file = source.name
        raise
    return shards


def verify_folder(formula: Formula, folder: str, plain: bool, strict: bool, jobs: int, clock: Clock) -> Count:
    counts = []
    for shard in read(formula, folder, clock):
        under = formula.under(shard.cube)
        with opened(os.path.join(folder, shard.file), clock) as source:
            counts.append(counted(under, verify(under, source, plain, strict, jobs), clock))
    return Count.total(counts)
