"""A DAG in the shape that the writers take, with or without its kernels, and smooth if that is wanted."""

from nnf2trace.dags.normal_form import Decision, Factor, Term
from nnf2trace.model.builder import Builder
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Literals
from nnf2trace.model.nodes import Arc, Kind
from nnf2trace.rings.evaluation import mask, masks, members
from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.recursion import Recursive, run

Tied = dict[int, Literals]  # for a representative, the literals that are equivalent to it


def rebuilt(root: Term | None, format: str, variables: int, kernels: bool, clock: Clock) -> Dag:
    """Without `kernels`, replaced literals go wherever their representative is; that can be exponential."""
    builder = Builder()
    done: dict[object, int] = {}

    def arc(term: Term, tied: Tied) -> Recursive[Arc]:
        tied = dict(tied)
        literals = list(term.literals)
        for literal in term.literals if tied else ():
            literals += _signed(literal, tied.pop(abs(literal), ()))
        children = []
        for factor in term.factors:
            own = {x: tied.pop(x) for x in sorted(tied) if x in factor.scope}
            key = factor, *own.items()
            if key not in done:
                done[key] = yield node(factor, own)
            children.append(done[key])
        for x, others in tied.items():
            children.append(builder.decision(*(((s, *_signed(s, others)), builder.true) for s in (-x, x))))
        return tuple(literals), builder.conjunction(children)

    def node(factor: Factor, tied: Tied) -> Recursive[int]:
        clock.tick()
        if isinstance(factor, Decision):
            return builder.decision((yield arc(factor.low, tied)), (yield arc(factor.high, tied)))
        if kernels:
            return builder.kernel(builder.decision((yield arc(factor.core, {}))), factor.equivalences)
        for x, literal in factor.equivalences:
            tied[x] = (*tied.get(x, ()), literal, *_signed(literal, tied.pop(abs(literal), ())))
        return builder.decision((yield arc(factor.core, tied)))

    return builder.dag(
        builder.false if root is None else builder.decision(run(arc(root, {}))), format, variables
    )


def _signed(sign: int, literals: Literals) -> Literals:
    return literals if sign > 0 else tuple([-literal for literal in literals])


def smoothed(dag: Dag, variables: int, clock: Clock) -> Dag:
    """Both arms of each decision get the same variables, and the root gets all. Takes a rebuilt DAG."""
    builder, below = Builder(), masks(dag)
    names: dict[int, int] = {}

    def padded(name: int, missing: int) -> int:
        either = [
            builder.add(Kind.DECISION, (((-x,), builder.true), ((x,), builder.true)))
            for x in members(missing)
        ]
        return builder.conjunction([names[name], *either])

    for name, node in dag.nodes.items():
        clock.tick()
        wanted = below.get(name, 0) if node.kind is Kind.DECISION else 0
        arcs = [(along, padded(child, wanted & ~(below[child] | mask(along)))) for along, child in node.arcs]
        if node.equivalences:
            ((_, core),) = node.arcs
            arcs = [((), padded(core, mask({x for x, _ in node.equivalences}) & ~below[core]))]
        names[name] = builder.add(node.kind, tuple(arcs), tuple(node.equivalences))
    everything = (1 << variables + 1) - 2
    return builder.dag(padded(dag.root, everything & ~below.get(dag.root, everything)), dag.format, variables)
