"""`--formal`. A proof that `certify` makes is written out first, so that the formal checker can read ahead in it."""

import os
from dataclasses import replace
from pathlib import Path

from nnf2trace.certifying.stream import closing_in_time
from nnf2trace.checking import formal, shards
from nnf2trace.checking.proofs import verify
from nnf2trace.core.count import Count
from nnf2trace.core.errors import OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import can_bound
from nnf2trace.formats.output import Output, writing
from nnf2trace.formats.source import Input, opened
from nnf2trace.proving import budgets
from nnf2trace.proving.plan import Options, Plan, Purpose, planned
from nnf2trace.proving.prover import prove


def certify(plan: Plan, output: Output | None, clock: Clock) -> Count:
    clock = closing_in_time(plan, budgets.CERTIFYING_FORMALLY, clock)
    with formal.scratch_folder() as scratch, writing(output, clock) as keep:
        with writing(scratch / "proof", clock) as spool:
            stated = prove(plan, lambda chunk: (spool(chunk), keep(chunk)), clock)
        return replace(formal.verify(plan.formula, scratch / "proof", clock, "<proof>"), dag=stated.dag)


def check(formula: Formula, proof: Input, clock: Clock) -> Count:
    """The formal checker cannot weigh every kernel of version 1, so such a trace is written anew without them."""

    def unfolded(trace: Path, name: str) -> bool:
        with opened(trace, clock) as source:
            source.name = name
            verdict = verify(formula, source, keep_dag=True)
        if verdict.lower == verdict.upper:
            trace.unlink()  # it may be a link to the user's file
            question = Question(formula, survives=Survives.ANY_WEIGHTS)
            with writing(trace, clock) as write:
                prove(planned(question, verdict.dag(), Options(Purpose.CHECK, formal=True)), write, clock)
        return verdict.lower == verdict.upper

    return formal.verify(formula, proof, clock, unfolded=unfolded)


def certify_cubes(plan: Plan, output: str | None, jobs: int, scheduler: str | None, clock: Clock) -> Count:
    """The workers' own checks decide which shards to keep. The answer rests on none of them."""
    from nnf2trace.certifying import cubes

    formula, deadline = plan.formula, clock.deadline
    with formal.scratch_folder() as scratch:
        folder = output or str(scratch / "shards")
        # One program checks what all the workers wrote.
        share = (1 - budgets.CERTIFYING_FORMALLY.share) / jobs if can_bound(formula) else 1
        cubes.certify(plan, folder, jobs, scheduler, clock.by(deadline.part(share * deadline.left)))
        clock = clock.overtime()
        if not all(os.path.exists(os.path.join(folder, s.file)) for s in shards.read(formula, folder, clock)):
            raise OutOfTime("some cubes have no proof, so there is no formal answer; try a longer --timeout")
        return formal.verify(formula, folder, clock)
