import math
from collections import Counter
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
from nnf2trace.dags import partial
from nnf2trace.dags.normal_form import normalise
from nnf2trace.model.count import Count
from nnf2trace.model.dag import Dag
from nnf2trace.model.nodes import Kind, Node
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
    satisfiable = normalise(given, n, clock) is not None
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
    depths: dict[int, int] = {}
    for name, node in given.nodes.items():
        depths[name] = max([depths[child] + 1 for _, child in node.arcs], default=0)
    return Stats(
        **asdict(count),
        estimate=estimate,
        format=given.format,
        variables=n,
        nodes=dict(Counter(map(_kind, given.nodes.values())).most_common()),
        edges=sum(len(node.arcs) + len(node.equivalences) for node in given.nodes.values()),
        depth=depths[given.root],
        properties=_properties(given),
    )


def _kind(node: Node) -> str:
    if node.arcs or node.kind in (Kind.KNOWN, Kind.UNKNOWN):
        return node.kind.value
    return "literal" if node.literals else "false" if node.kind is Kind.DECISION else "true"


def _properties(dag: Dag) -> tuple[str, ...]:
    """Of a valid DAG."""
    masks = evaluation.masks(dag)
    arms = [
        (name, evaluation.mask(literals) | masks[child])
        for name, node in dag.nodes.items()
        if node.kind is Kind.DECISION
        for literals, child in node.arcs
        if child in masks
    ]
    kernelized = any(node.equivalences for node in dag.nodes.values())
    last = (
        "partial"
        if dag.partial
        else "smooth"
        if all(masks[name] == arm for name, arm in arms)
        else "not smooth"
    )
    return "kernelized" if kernelized else "decomposable", "deterministic", "decision", last
