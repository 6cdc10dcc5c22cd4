import math
from dataclasses import asdict

from nnf2trace.api.arguments import checked
from nnf2trace.api.inputs import (
    DagLike,
    FormulaLike,
    dag_variables,
    read_dag,
    read_formula,
    refuse_incomplete,
    refuse_shared_stdin,
)
from nnf2trace.dags import partial, shape
from nnf2trace.dags.normal_form import normalise
from nnf2trace.model.count import Count
from nnf2trace.model.numbers import Number, plain
from nnf2trace.model.results import Stats
from nnf2trace.rings import evaluation
from nnf2trace.runtime.clock import Clock, Progress, Reporter
from nnf2trace.runtime.errors import InputError
from nnf2trace.search.bare_dag import disambiguated, is_bare


@checked
def stats(
    dag: DagLike,
    *,
    formula: FormulaLike | None = None,
    variables: int | None = None,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
) -> Stats:
    """A DAG's size, its properties and its count; for a partial CCDD, its bounds and its estimate.

    `formula` gives the number of variables and the weights. The DAG is not compared with it.
    """
    if formula is not None and variables is not None:
        raise InputError("give either the formula or the number of variables")
    refuse_shared_stdin(dag, formula)
    clock = Clock(timeout, progress)
    given, weights = read_dag(dag, clock=clock), None
    if formula is not None:
        cnf = read_formula(formula, unweighted=unweighted, clock=clock)
        given, variables, weights = disambiguated(given, cnf, clock), cnf.variables, cnf.weights
    if is_bare(given):
        refuse_incomplete(given)
    n = dag_variables(given, variables)
    clock.stage(lambda: Progress("counting"))
    form = normalise(given, n, clock)
    satisfiable = form.root() is not None
    if given.steps and weights is not None:
        raise InputError(
            "the DAG is of a preprocessed formula, which has other weights; use --unweighted", given.file
        )
    estimate: Number | None
    if not given.partial:
        estimate = evaluation.count(given, n, weights, clock)
        count = Count(lower=estimate, upper=estimate, weighted=weights is not None, satisfiable=satisfiable)
    elif weights is not None:
        raise InputError("a partial CCDD's leaves hold no weighted counts; use --unweighted", given.file)
    else:
        lower, upper = (shares[given.root] * (1 << n) for shares in partial.node_bounds(given))
        count = Count.between(math.ceil(lower), math.floor(upper))
        share = partial.estimate(given)
        estimate = None if share is None else plain(share * (1 << n))
    equivalences = shape.equivalences(given.flat)
    last = "partial" if given.partial else "smooth" if form.smooth else "not smooth"
    return Stats(
        **asdict(count),
        estimate=estimate,
        format=given.format,
        variables=n,
        nodes=shape.kinds(given.flat),
        edges=len(given.flat.children) + equivalences,
        depth=shape.depth(given.flat, clock),
        properties=("kernelized" if equivalences else "decomposable", "deterministic", "decision", last),
    )
