"""Any proof, whatever its format."""

from dataclasses import replace
from importlib import import_module

from nnf2trace.checkers.verdict import Verdict
from nnf2trace.formats import dialects
from nnf2trace.formats.source import Source
from nnf2trace.model.count import Count
from nnf2trace.model.formula import Formula
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import WrongProof


def verify(formula: Formula, source: Source, plain: bool, strict: bool, jobs: int) -> Verdict:
    if (first := dialects.first_statement(source)) is None:
        raise source.error("the proof is empty; did the program that wrote it finish?")
    found = dialects.dialect(source, dialects.PROOFS) or "mice"
    if found not in dialects.PROOFS:
        advice = "; `nnf2trace FORMULA DAG` makes one" if found in dialects.DAGS else ""
        raise source.error(f"this is {dialects.role(found)} ({found}), where a proof is expected{advice}")
    if found == "mice_plus" and (version := dialects.row(found, first[1])[2]) != 1:
        raise source.error(f"this is version {version} of mice+; upgrade nnf2trace", first[0])
    checker = import_module(f"nnf2trace.checkers.{'plain' if plain else 'fast'}.{found}")
    try:
        verdict: Verdict = checker.check(formula, source, strict, jobs)
    except WrongProof as fault:
        fault.file = source.name
        raise
    if verdict.reproved:
        source.notice(
            f"re-proved {verdict.reproved} claims of 0 that break their rule; --strict refuses them"
        )
    return verdict


def counted(formula: Formula, verdict: Verdict, clock: Clock) -> Count:
    """A proof shows which the models are, so it gives the count under the formula's weights too."""
    models = Count.between(verdict.lower, verdict.upper, verified=True)
    if formula.weights is None:
        return models
    from nnf2trace.rings.evaluation import count
    from nnf2trace.rings.weights import refuse_negative

    clock.stage(lambda: Progress("weighing"))
    lower = upper = count(verdict.dag(), formula.variables, formula.weights, clock)
    if verdict.upper_dag and models.count is None:
        refuse_negative(
            formula, "bounds on the models then give none on the weighted count; use --unweighted"
        )
        upper = count(verdict.upper_dag(), formula.variables, formula.weights, clock)
    return replace(models, lower=lower, upper=upper, weighted=True)
