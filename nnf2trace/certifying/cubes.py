"""Cube and conquer: the top of the search is cut into cubes, and each is proved and checked by a worker."""

import math
import os
import time
from collections import deque
from contextlib import suppress

from nnf2trace.certifying.stream import prove_and_check, wind_up_in_time
from nnf2trace.checkers import shards as sharded
from nnf2trace.checkers.proofs import counted, verify
from nnf2trace.cluster.pool import finished, workers
from nnf2trace.formats import manifest
from nnf2trace.formats.manifest import Shard
from nnf2trace.formats.output import reporting, write_lines, writing
from nnf2trace.formats.source import opened
from nnf2trace.model.count import Count
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.native._search import Brancher, Logging, Solver, Space
from nnf2trace.proofs.proving import sink_type
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import InputError, WrongProof
from nnf2trace.search.engine import parts_left, root_priorities

_CUBES_PER_WORKER = 4  # more balance the load, but each starts with an empty cache


def cut(formula: Formula, wanted: int, clock: Clock) -> list[Literals]:
    """The leaves of a search tree that is grown breadth first, each time in the largest part."""
    space = Space(formula.variables, formula.clauses, True)
    solver = Solver(space, Logging.NONE, clock.tick)
    brancher = Brancher(space, solver, root_priorities(formula.variables, space, solver, clock), False)
    growing: deque[Literals] = deque([()])
    trivial: list[Literals] = []
    while growing and len(growing) < wanted and len(trivial) < 4 * wanted:
        cube = growing.popleft()
        for literal in cube:
            solver.push(literal)
        if parts := [] if solver.inconsistent else parts_left(space, solver, space.whole)[2]:
            x, _ = brancher.choose(max(parts, key=lambda part: len(part.variables)))
            growing += [(*cube, -x), (*cube, x)]
        else:
            trivial.append(cube)
        for _ in cube:
            solver.pop()
    return [*trivial, *growing]


def _conquer(clock: Clock, formula: Formula, format: str, keep: bool, deadline: float) -> tuple[Count, bytes]:
    """The proof travels back with the count, so that workers need no shared file system."""
    clock.timeout = max(0, deadline - time.time())
    if math.isfinite(deadline) and sink_type(format).intervals:
        wind_up_in_time(clock, formula)
    chunks: list[bytes] = []
    return prove_and_check(formula, None, format, chunks.append if keep else len, clock), b"".join(chunks)


def _plan(formula: Formula, folder: str | None, wanted: int, clock: Clock) -> list[Shard]:
    if folder and os.path.exists(os.path.join(folder, manifest.NAME)):
        try:
            return sharded.read(formula, folder, clock)
        except WrongProof as fault:
            raise InputError(f"cannot carry on from here: {fault.message}", fault.file, fault.line) from None
    shards = [
        Shard(f"shard-{number}.proof", cube) for number, cube in enumerate(cut(formula, wanted, clock), 1)
    ]
    sharded.require_partition(formula, shards, clock)
    if folder:
        with reporting(folder):
            os.makedirs(folder, exist_ok=True)
        with writing(os.path.join(folder, manifest.NAME)) as write:
            write_lines(manifest.lines(formula, shards), write, clock)
    return shards


def _kept(formula: Formula, path: str, jobs: int, clock: Clock) -> Count | None:
    """A shard from an earlier run counts only if it checks again."""
    with suppress(InputError, WrongProof), opened(path, clock) as source:
        verdict = verify(formula, source, False, True, jobs)
        if verdict.lower == verdict.upper:
            return counted(formula, verdict, clock)
    return None


def certify(
    formula: Formula, folder: str | None, format: str, jobs: int, scheduler: str | None, clock: Clock
) -> Count:
    deadline = time.time() + clock.timeout - clock.elapsed
    clock.timeout = math.inf  # the workers keep the time, so that they can end with bounds
    with workers(jobs, scheduler) as pool:
        shards = _plan(formula, folder, _CUBES_PER_WORKER * max(jobs, pool.size), clock)
        counts, todo = [], []
        for shard in shards:
            kept = (
                _kept(formula.under(shard.cube), os.path.join(folder, shard.file), jobs, clock)
                if folder
                else None
            )
            if kept:
                counts.append(kept)
            else:
                todo.append(shard)
        futures = {
            shard: pool.submit(_conquer, formula.under(shard.cube), format, bool(folder), deadline)
            for shard in todo
        }
        clock.stage(
            lambda: Progress("certifying", len(counts) / len(shards), f"{len(counts)} of {len(shards)} cubes")
        )
        for shard in finished(futures, clock):
            count, proof = futures.pop(shard).result()
            if folder:
                with writing(os.path.join(folder, shard.file)) as write:
                    write(proof)
            counts.append(count)
    return Count.total(counts)
