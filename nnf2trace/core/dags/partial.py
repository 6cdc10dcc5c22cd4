"""The bounds (Eq. 1) and the estimate (Eq. 2) of a valid partial CCDD, from Lai, Meel and Yap's PartialKC.

Values are shares of all assignments to the shown variables, so that no node needs to know its variables.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import prod

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, Node

Shares = dict[int, Fraction]


def _evaluate(dag: Dag, unknown: int, arc_weights: Callable[[Node], list[Fraction] | None]) -> Shares:
    def halves(literals: Iterable[int]) -> int:
        return 1 << sum(abs(literal) not in dag.hidden for literal in literals)

    shares: Shares = {}
    for name, node in dag.nodes.items():
        arms = [shares[child] / halves(literals) for literals, child in node.arcs]
        if node.kind is Kind.DECISION:
            weights = arc_weights(node) or [Fraction(1)] * len(arms)
            shares[name] = sum((arm * weight for arm, weight in zip(arms, weights, strict=True)), Fraction(0))
        elif node.kind in (Kind.KNOWN, Kind.UNKNOWN):
            shares[name] = Fraction(unknown) if node.share is None else node.share
        else:
            fixed = [*node.literals, *(literal for _, literal in node.equivalences)]
            shares[name] = prod(arms, start=Fraction(1, halves(fixed)))
    return shares


def node_bounds(dag: Dag) -> tuple[Shares, Shares]:
    return _evaluate(dag, 0, lambda _: None), _evaluate(dag, 1, lambda _: None)


def _importance(node: Node) -> list[Fraction] | None:
    """f / (p (f0 + f1)) for both arcs, if the decision was sampled."""
    if node.sampling is None:
        return None
    high, *frequencies = node.sampling
    arcs = list(zip((1 - high, high), frequencies, strict=True))
    if not any(frequencies) or any(f and not p for p, f in arcs):
        return None
    return [f / (p * sum(frequencies)) if f else Fraction(0) for p, f in arcs]


def estimate(dag: Dag) -> Fraction | None:
    """None if an unknown leaf has a say in it."""
    least, most = (_evaluate(dag, unknown, _importance)[dag.root] for unknown in (0, 1))
    return least if least == most else None
