"""The words of `--verbose` for a plan, and for what preprocessing did."""

from collections.abc import Iterator
from itertools import chain

from nnf2trace.core.formula import Formula
from nnf2trace.proving.plan import Plan, Purpose, Route
from nnf2trace.proving.writers.formats import MICE_PLUS, Can


def of_plan(plan: Plan) -> Iterator[str]:
    yield f"plan: {_product(plan)}, {_way(plan)}"
    kept = len(plan.question.kept)
    yield f"plan: it must keep {plan.question.survives.value}" + f", and {kept:,} variables" * bool(kept)
    if plan.question.assumed:
        how = "are applied after the proof is checked" if plan.pending else "are added as clauses"
        yield f"plan: the assumptions {how}"
    if plan.forgoes_preprocessing:
        yield f"plan: no preprocessing, since {plan.format.name} cannot state it"
    if plan.dag and plan.unfolds and plan.dag.has_kernels:
        yield "plan: the DAG's kernels are " + (
            "left unknown" if plan.dag.partial else "unfolded into decisions"
        )
    if plan.strategies and plan.kernelizes:
        yield "plan: the search may replace variables by equivalent ones"
    if plan.drops and plan.formula.shown is not None:
        yield "plan: each branch drops the clauses that a hidden variable can always satisfy"
    if Can.FORGET in plan.format.can:
        yield f"plan: the cache and the lemmas keep to {plan.memory >> 20:,} MiB"


def _product(plan: Plan) -> str:
    if plan.options.purpose is Purpose.COUNT:
        return "a count with no proof"
    if plan.options.purpose is Purpose.COMPILE:
        return f"a DAG in the format {plan.format.name}" + " with its proof" * plan.options.verify
    return f"a proof in {plan.format.name}" + (f" version {plan.version}" if plan.format is MICE_PLUS else "")


def _way(plan: Plan) -> str:
    if plan.route is Route.FOLLOW:
        return "along the DAG" + ", on the preprocessed formula if that fits it better" * plan.may_retry
    if plan.route is Route.COMPLETE_FIRST:
        return "along the DAG, once a search has filled in its leaves"
    names = dict.fromkeys(strategy.name for strategy in plan.strategies)
    return "by a search of " + ", then perhaps of ".join(names)


def of_reduction(before: Formula, after: Formula) -> str:
    sizes = zip(("variables", "clauses", "literals"), _size(before), _size(after), strict=True)
    return "preprocessing left " + ", ".join(f"{new:,} of {old:,} {things}" for things, old, new in sizes)


def _size(formula: Formula) -> tuple[int, int, int]:
    """Without the unit clauses, which pin the variables that are gone."""
    clauses = [clause for clause in formula.clauses if len(clause) > 1]
    return len(set(map(abs, chain.from_iterable(clauses)))), len(clauses), sum(map(len, clauses))
