import os

from nnf2trace.api.arguments import checked, cores
from nnf2trace.api.inputs import FormulaLike, Shown, read_formula, refuse_shared_stdin
from nnf2trace.checkers.proofs import counted, verify
from nnf2trace.formats.source import Input, opened
from nnf2trace.model.count import Count
from nnf2trace.runtime.clock import Clock, Reporter
from nnf2trace.runtime.errors import InputError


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
    formal: bool = False,
    show: Shown | None = None,
    unprojected: bool = False,
) -> Count:
    """Verifies a proof against the formula, and returns what it proves. Raises WrongProof otherwise.

    `plain` uses the pure-Python checker. `strict` refuses a wrong number of clauses in the formula's
    header, and claims of 0 that do not follow by their rule. `jobs` defaults to the cores at hand.
    `formal` uses the checker that is proved correct in Coq, which reads only mice+.
    """
    if plain and formal:
        raise InputError("--plain and --formal each choose a checker; leave one of them out")
    refuse_shared_stdin(formula, proof)
    clock = Clock(timeout, progress)
    cnf = read_formula(
        formula, strict=strict, unweighted=unweighted, clock=clock, show=show, unprojected=unprojected
    )
    if formal:
        from nnf2trace.certifying import formally

        return formally.check(cnf, proof, clock).of(cnf)
    if isinstance(proof, str | os.PathLike) and os.path.isdir(proof):
        from nnf2trace.checkers.shards import verify_folder

        return verify_folder(cnf, os.fspath(proof), plain, strict, cores(jobs), clock).of(cnf)
    with opened(proof, clock) as source:
        return counted(cnf, verify(cnf, source, plain, strict, cores(jobs)), clock).of(cnf)
