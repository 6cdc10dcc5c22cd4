"""Search with components and a cache, for a count, a proof or a DAG."""

from fractions import Fraction
from math import prod

from nnf2trace.formats.output import Write
from nnf2trace.model.builder import Builder
from nnf2trace.model.count import Count
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.model.nodes import Arc, Equivalence
from nnf2trace.rings.weights import IntegerWeights
from nnf2trace.runtime.clock import Clock
from nnf2trace.search.engine import search


def count(formula: Formula, clock: Clock) -> Count:
    if formula.weights is None:
        found = search(formula, None, clock, kernels=True)
        models = 0 if found is None else prod(found[2]) << len(found[1])
        return Count.between(models, models)
    # A kernel would change its core's weights, and the cache could not tell.
    weights = IntegerWeights(formula.weights)
    found = search(formula, weights, clock, kernels=False)
    value = Fraction(0 if found is None else weights.branch(*found), weights.denominator)
    return Count(lower=value, upper=value, weighted=True, satisfiable=found is not None)


def prove_count(formula: Formula, format: str, write: Write, clock: Clock) -> int:
    from nnf2trace.proofs.proving import prove

    return prove(formula, None, format, write, clock)[0]


class _Nodes:
    """The counter's algebra for compiling: a branch is an arc, and a component is a node."""

    def __init__(self) -> None:
        self.builder = Builder()
        self.zero: Arc = (), self.builder.false
        self.decision = self.builder.decision

    def branch(self, literals: list[int], free: list[int], parts: list[int]) -> Arc:
        return tuple(literals), self.builder.conjunction(parts)

    def kernel(self, equivalences: list[Equivalence], core: Arc) -> int:
        return self.builder.kernel(self.builder.decision(core), equivalences)


def compile(formula: Formula, format: str, clock: Clock) -> Dag:
    nodes = _Nodes()
    found = search(formula, nodes, clock, kernels=format == "ccdd")
    root = nodes.decision(nodes.zero if found is None else nodes.branch(*found))
    return nodes.builder.dag(root, format, formula.variables)
