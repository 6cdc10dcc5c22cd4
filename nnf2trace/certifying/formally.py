"""`--formal`. A proof that `certify` makes is written out first, so that the formal checker can read ahead in it."""

import math
import os
from pathlib import Path

from nnf2trace.checking import formal, shards
from nnf2trace.checking.proofs import verify
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Allowance, Clock
from nnf2trace.core.weights import can_bound
from nnf2trace.formats.output import Output, writing
from nnf2trace.formats.source import Input, opened
from nnf2trace.proving.prover import Plan, prove

_SEARCH_SHARE = 0.25  # of the timeout: the formal checker may need three times as long as the search
_RELAXING_SHARE = 0.03


def proof_format(asked: str | None) -> str:
    """Refuses before any work what would fail after it."""
    if asked not in (None, "mice+"):
        raise InputError(f"the formal checker reads only mice+, so leave out --format {asked}")
    formal.program()
    return "mice+"


def certify(formula: Formula, plan: Plan, output: Output | None, clock: Clock) -> Count:
    if clock.timeout < math.inf and can_bound(formula):
        plan = plan._replace(relaxing=Allowance(seconds=_RELAXING_SHARE * clock.left))
        clock.overtime(wind_up_after=clock.elapsed + _SEARCH_SHARE * clock.left)
    plan = plan._replace(unfold=formula.weights is not None)
    with formal.scratch_folder() as scratch, writing(output, clock) as keep:
        with writing(scratch / "proof", clock) as spool:
            prove(formula, plan, lambda chunk: (spool(chunk), keep(chunk)), clock)
        return formal.verify(formula, scratch / "proof", clock, "<proof>")


def check(formula: Formula, proof: Input, clock: Clock) -> Count:
    """The formal checker cannot weigh every kernel of version 1, so such a trace is written anew without them."""

    def unfolded(trace: Path, name: str) -> bool:
        with opened(trace, clock) as source:
            source.name = name
            verdict = verify(formula, source, False, True, 1, keep_dag=True)
        if verdict.lower == verdict.upper:
            trace.unlink()  # it may be a link to the user's file
            with writing(trace, clock) as write:
                prove(formula, Plan("mice+", verdict.dag(), unfold=True), write, clock)
        return verdict.lower == verdict.upper

    return formal.verify(formula, proof, clock, unfolded=unfolded)


def certify_cubes(
    formula: Formula, output: str | None, plan: Plan, jobs: int, scheduler: str | None, clock: Clock
) -> Count:
    """The workers' own checks decide which shards to keep. The answer rests on none of them."""
    from nnf2trace.certifying import cubes

    with formal.scratch_folder() as scratch:
        folder = output or str(scratch / "shards")
        # One program checks what all the workers wrote.
        share = _SEARCH_SHARE / jobs if can_bound(formula) else 1
        cubes.certify(formula, folder, plan, jobs, scheduler, clock.part(share * clock.left))
        clock.overtime()
        if not all(os.path.exists(os.path.join(folder, s.file)) for s in shards.read(formula, folder, clock)):
            raise OutOfTime("some cubes have no proof, so there is no formal answer; try a longer --timeout")
        return formal.verify(formula, folder, clock)
