import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from nnf2trace.api.arguments import checked, cores
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_shared_stdin
from nnf2trace.checking.proofs import counted, verify
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats import dialects
from nnf2trace.formats.source import Input, Source, opened


@checked
def check(
    formula: FormulaLike,
    proof: Input,
    *,
    plain: bool = False,
    strict: bool = False,
    unweighted: bool = False,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    formal: bool = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    assume: Assumed | None = None,
) -> Count:
    """Verifies a proof against the formula, and returns what it proves. Raises WrongProof otherwise.

    `plain` uses the pure-Python checker. `strict` refuses a wrong number of clauses in the formula's
    header, and a proof in standard MICE that skips a step. `jobs` defaults to the cores at hand.
    `formal` uses the checker that is proved correct in Coq, which reads only mice+.
    With `assume`, the proof may have been made with the same assumptions, or with none.
    """
    if plain and formal:
        raise InputError("--plain and --formal each choose a checker; leave one of them out")
    refuse_shared_stdin(formula, proof)
    clock = Clock.start(timeout, progress, verbose)
    cnf = read_formula(
        formula,
        strict=strict,
        unweighted=unweighted,
        clock=clock,
        show=show,
        unprojected=unprojected,
        top=top,
        mission_time=mission_time,
    )
    question = asked(cnf, assume)

    def verified(cnf: Formula, source: Source) -> Count:
        if not formal:
            return counted(cnf, verify(cnf, source, plain=plain, strict=strict, jobs=cores(jobs)), clock)
        from nnf2trace.certifying import formally

        return formally.check(cnf, source.again(proof), clock)

    if isinstance(proof, str | os.PathLike) and os.path.isdir(proof):
        with doubting_assumptions(lambda fault: fault.condition == "S-0"):
            return _verified_folder(
                question.by_clauses(), os.fspath(proof), plain, strict, formal, jobs, clock
            )
    with opened(proof, clock) as source:
        # Only advice: whichever formula the proof is held against, the answer is that of this question.
        units = dialects.stated_clauses(source) - len(cnf.clauses)
        if question.assumed and units <= 0:
            from nnf2trace.certifying.assuming import conditioned

            question.refuse_hidden("a proof that was made without the assumption cannot tell")
            return conditioned(question, lambda: verified(question.by_weights(), source), clock)
        with doubting_assumptions(lambda _: units > 0):
            return verified(question.by_clauses(), source).of(cnf)


def _verified_folder(
    cnf: Formula, folder: str, plain: bool, strict: bool, formal: bool, jobs: int | None, clock: Clock
) -> Count:
    if formal:
        from nnf2trace.certifying import formally

        return formally.check(cnf, folder, clock).of(cnf)
    from nnf2trace.checking.shards import verify_folder

    return verify_folder(cnf, folder, plain, strict, cores(jobs), clock).of(cnf)


@contextmanager
def doubting_assumptions(may_explain: Callable[[WrongProof], bool]) -> Iterator[None]:
    """A proof does not say what it assumed, so other assumptions look like any fault."""
    try:
        yield
    except WrongProof as fault:
        if may_explain(fault):
            mark = f" [{fault.condition}]"
            fault.message = (
                f"{fault.message.removesuffix(mark)}; if it was made with --assume, give the same{mark}"
            )
        raise
