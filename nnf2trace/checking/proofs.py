"""Any proof, whatever its format."""

import math
from collections.abc import Callable
from dataclasses import replace

from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.core.count import Count
from nnf2trace.core.errors import WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats import dialects
from nnf2trace.formats.source import Source

_LATEST = 2  # version of mice+
_PROJECTS_FROM = {
    "mice_plus": 2,
    "cpog": 0,
}  # the formats whose checkers know hidden variables, by first version


def verify(
    formula: Formula,
    source: Source,
    *,
    plain: bool = False,
    strict: bool = True,
    jobs: int = 1,
    keep_dag: bool = False,
) -> Verdict:
    """Without `keep_dag` the checker may keep too little for `Verdict.dag`."""
    check = _checker(proof_format(formula, source), plain)
    try:
        verdict = check(formula, source, Options(strict, jobs, keep_dag))
    except WrongProof as fault:
        fault.file = source.name
        raise
    if verdict.reproved:
        source.notice(
            f"re-proved {verdict.reproved} claims of 0 that break their rule; --strict refuses them"
        )
    return verdict


def _checker(format: str, plain: bool) -> Callable[[Formula, Source, Options], Verdict]:
    """Only the one that is needed is loaded, for a quick start."""
    match format, plain:
        case "mice", True:
            from nnf2trace.checking.plain.mice import check
        case "mice", False:
            from nnf2trace.checking.fast.mice import check
        case "mice_plus", True:
            from nnf2trace.checking.plain.mice_plus import check
        case "mice_plus", False:
            from nnf2trace.checking.fast.mice_plus import check
        case "cpog", True:
            from nnf2trace.checking.plain.cpog import check
        case "cpog", False:
            from nnf2trace.checking.fast.cpog import check
    return check


def proof_format(formula: Formula, source: Source) -> str:
    if (first := dialects.first_statement(source)) is None:
        raise source.error("the proof is empty; did the program that wrote it finish?")
    line, statement = first
    found = dialects.dialect(source, dialects.PROOFS) or "mice"
    if found not in dialects.PROOFS:
        advice = "; `nnf2trace FORMULA DAG` makes one" if found in dialects.DAGS else ""
        raise source.error(f"this is {dialects.role(found)} ({found}), where a proof is expected{advice}")
    version = dialects.row(found, statement)[2] if found == "mice_plus" else 0
    if version > _LATEST:
        raise source.error(f"this is version {version} of mice+; upgrade nnf2trace", line)
    if formula.is_projected and version < _PROJECTS_FROM.get(found, math.inf):
        raise source.error(
            "the formula is projected, and only SCPOG and version 2 of mice+ prove such a count;"
            " --unprojected checks this proof as one of the count on all variables",
            line,
        )
    return found


def require_weighable(formula: Formula, models: Count) -> None:
    from nnf2trace.core.weights import require_order

    if models.count is None:
        require_order(formula, "bounds on the models then give none on the weighted count; use --unweighted")


def counted(formula: Formula, verdict: Verdict, clock: Clock) -> Count:
    """A proof shows which the models are, so it gives the count under the formula's weights too."""
    models = Count.between(verdict.lower, verdict.upper, verified=True)
    if formula.weights is None:
        return models
    require_weighable(formula, models)
    is_exact = models.count is not None
    if verdict.weighted:
        lower, upper = verdict.weighted
    else:
        from nnf2trace.core.dags.evaluation import count

        with clock.stage("weighing"):
            lower = upper = count(verdict.dag(), formula.variables, formula.weights, clock)
            if not is_exact:
                assert (
                    verdict.upper_dag
                )  # a trace with a relaxation is of version 2, which the checkers weigh
                upper = count(verdict.upper_dag(), formula.variables, formula.weights, clock)
    return replace(models, lower=lower, upper=lower if is_exact else upper, weighted=True)
