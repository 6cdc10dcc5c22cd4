import math
from contextlib import nullcontext
from dataclasses import asdict, replace
from itertools import chain

from nnf2trace.api.arguments import checked
from nnf2trace.api.dags import DagLike, dag_variables, read_dag, refuse_incomplete, refuse_other_projection
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula, refuse_show_alone
from nnf2trace.api.inputs import refuse_shared_stdin
from nnf2trace.core.count import Count
from nnf2trace.core.dags import evaluation, partial, shape
from nnf2trace.core.dags.dag import Dag, as_seen_by
from nnf2trace.core.dags.determinism import Determinism, determinism
from nnf2trace.core.dags.nodes import Kind
from nnf2trace.core.dags.normal_form import validated
from nnf2trace.core.errors import InputError, OutOfTime
from nnf2trace.core.formula import Formula
from nnf2trace.core.native._form import Census, NormalForm
from nnf2trace.core.numbers import Number, plain, real
from nnf2trace.core.results import Stats
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.core.weights import can_bound, why_unbounded
from nnf2trace.proving.search.bare_dag import disambiguated, is_bare
from nnf2trace.proving.search.replay import witnessing


@checked
def stats(
    dag: DagLike,
    *,
    formula: FormulaLike | None = None,
    variables: int | None = None,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Stats:
    """A DAG's size, its properties and its count; for a partial CCDD, its bounds and its estimate.

    `formula` gives the number of variables, the shown ones and the weights. The DAG is not compared with it.
    """
    if formula is not None and variables is not None:
        raise InputError("give either the formula or the number of variables")
    refuse_show_alone(formula, show)
    refuse_shared_stdin(dag, formula)
    clock = Clock.start(timeout, progress, verbose)
    given, cnf, weights = read_dag(dag, clock=clock), None, None
    if formula is not None:
        cnf = read_formula(
            formula,
            unweighted=unweighted,
            clock=clock,
            show=show,
            unprojected=unprojected,
            top=top,
            mission_time=mission_time,
        )
        given, variables, weights = disambiguated(given, cnf, clock), cnf.variables, cnf.weights
    if is_bare(given):
        refuse_incomplete(given)
    n = dag_variables(given, variables)
    hidden = given.hidden if cnf is None else _hidden(given, as_seen_by(given, cnf), clock)
    shown = n - sum(x <= n for x in hidden)
    with clock.stage("counting"):
        with nullcontext() if cnf is None else witnessing(given, cnf, clock):
            form = validated(given, n, clock)
        known = determinism(given, form, n, clock)
        satisfiable = form.root() is not None
        if given.steps and weights is not None:
            raise InputError(
                "the DAG is of a preprocessed formula, which has other weights; use --unweighted", given.file
            )
        estimate: Number | None
        if known is Determinism.UNKNOWN:
            count, estimate = _bounded(given, n, cnf, hidden, clock), None
        elif not given.partial:
            is_plain = weights is None and not hidden and not given.flat.has(Kind.COMPLEMENT)
            value = (
                Census(given.flat).models(n, clock.tick)
                if is_plain
                else evaluation.count(given, n, weights, clock, hidden)
            )
            count = Count(lower=value, upper=value, weighted=weights is not None, satisfiable=satisfiable)
            estimate = None if weights and cnf and cnf.is_complex else real(value)
        elif weights is not None:
            raise InputError("a partial CCDD's leaves hold no weighted counts; use --unweighted", given.file)
        else:
            lower, upper = (shares[given.root] * (1 << shown) for shares in partial.node_bounds(given))
            count = Count.between(math.ceil(lower), math.floor(upper))
            share = partial.estimate(given)
            estimate = None if share is None else plain(share * (1 << shown))
    count = count.of(cnf) if cnf else count
    equivalences = shape.equivalences(given.flat)
    last = "partial" if given.partial else "smooth" if form.smooth else "not smooth"
    return Stats(
        **asdict(replace(count, projected=count.projected or bool(given.hidden))),
        estimate=estimate,
        format=given.format,
        variables=n,
        nodes=shape.kinds(given.flat, len(form.undecided)),
        edges=len(given.flat.children) + equivalences,
        depth=Census(given.flat).depth(),
        properties=("kernelized" if equivalences else "decomposable", *_disjunctions(form, known), last),
    )


def _disjunctions(form: NormalForm, known: Determinism) -> tuple[str, ...]:
    if known is Determinism.CERTAIN:
        return ("deterministic",) if form.undecided else ("deterministic", "decision")
    return ("deterministic", "partitioned (tested at random points)") if known is Determinism.TESTED else ()


def _bounded(
    dag: Dag, variables: int, formula: Formula | None, hidden: frozenset[int], clock: Clock
) -> Count:
    """Of a circuit that has a model, and may count one several times."""
    weights = formula.weights if formula else None
    if formula and not can_bound(formula):
        raise OutOfTime(f"the count is not known, and {why_unbounded(formula)}", dag.file)
    upper = real(evaluation.count(dag, variables, weights, clock, hidden))
    if weights is not None:
        return Count(lower=0, upper=upper, weighted=True, satisfiable=True)
    return Count.between(1, min(int(upper), 1 << variables - len(hidden)))


def _hidden(dag: Dag, formula: Formula, clock: Clock) -> frozenset[int]:
    """The variables that the DAG is not counted over. Raises InputError if it is for other shown ones."""
    refuse_other_projection(dag, formula)
    if dag.steps:
        from nnf2trace.proving.preprocessing.replay import replayed

        replayed(replace(formula, weights=None), dag, clock)
    if dag.steps or dag.hidden or formula.shown is None:
        return dag.hidden
    hidden = formula.hidden_variables()
    if met := hidden.intersection(map(abs, chain(dag.flat.literals, dag.flat.own))):
        cause = f"has variable {min(met)}, which the formula hides"
    elif dag.flat.has(Kind.KNOWN):
        cause = "states counts over all variables"
    else:
        return hidden
    raise InputError(f"the DAG {cause}, so it gives no projected count; use --unprojected", dag.file)
