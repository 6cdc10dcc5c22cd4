"""A DAG in the shape that the writers take, with or without its kernels, and smooth if that is wanted."""

from collections.abc import Iterable

from nnf2trace.core.dags.builder import Builder
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Arc, Kind
from nnf2trace.core.dags.normal_form import Term
from nnf2trace.core.dags.scopes import Scopes
from nnf2trace.core.formula import Literals
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run

Tied = dict[int, Literals]  # for a representative, the literals that are equivalent to it


def rebuilt(form: NormalForm, format: str, variables: int, kernels: bool, clock: Clock) -> Dag:
    """Without `kernels`, replaced literals go wherever their representative is; that can be exponential."""
    builder = Builder()
    done: dict[object, int] = {}

    def arc(term: Term, tied: Tied) -> Recursive[Arc]:
        tied = dict(tied)
        literals, factors = term
        for literal in tuple(literals) if tied else ():
            literals += _signed(literal, tied.pop(abs(literal), ()))
        children = []
        for factor in factors:
            own = {x: tied.pop(x) for x in sorted(tied.keys() & form.scope(factor))} if tied else {}
            key = factor, *own.items()
            if key not in done:
                done[key] = yield node(factor, own)
            children.append(done[key])
        for x, others in tied.items():
            children.append(builder.decision(*(((s, *_signed(s, others)), builder.true) for s in (-x, x))))
        return tuple(literals), builder.conjunction(children)

    def node(factor: int, tied: Tied) -> Recursive[int]:
        clock.tick()
        if x := form.decided(factor):
            return builder.decision(
                (yield arc(form.arm(factor, -x), tied)), (yield arc(form.arm(factor, x), tied))
            )
        core, equivalences = form.arm(factor, 0), form.equivalences(factor)
        if kernels:
            return builder.kernel(builder.decision((yield arc(core, {}))), equivalences)
        for x, literal in equivalences:
            tied[x] = (*tied.get(x, ()), literal, *_signed(literal, tied.pop(abs(literal), ())))
        return builder.decision((yield arc(core, tied)))

    root = form.root()
    return builder.dag(
        builder.false if root is None else builder.decision(run(arc(root, {}))), format, variables
    )


def _signed(sign: int, literals: Literals) -> Literals:
    return literals if sign > 0 else tuple([-literal for literal in literals])


def smoothed(dag: Dag, variables: int, clock: Clock) -> Dag:
    """Both arms of each decision get the same variables, and the root gets all. Takes a rebuilt DAG."""
    builder, flat = Builder(), dag.flat
    scopes = Scopes(flat)
    names: list[int] = []

    def padded(node: int, missing: Iterable[int]) -> int:
        either = [
            builder.add(Kind.DECISION, (((-x,), builder.true), ((x,), builder.true))) for x in sorted(missing)
        ]
        return builder.conjunction([names[node], *either])

    for position, node in enumerate(dag.nodes.values()):
        clock.tick()
        arms = scopes.add(position)
        wanted = scopes.of.get(position, 0) if node.kind is Kind.DECISION else 0
        wanted |= scopes.mask([x for x, _ in node.equivalences])
        arcs = [
            (tuple(flat.along(a)), padded(flat.children[a], scopes.members(wanted & ~arms[a]))) for a in arms
        ]
        names.append(builder.add(node.kind, tuple(arcs), tuple(node.equivalences)))
    present = scopes.members(scopes.of[position]) if position in scopes.of else range(1, variables + 1)
    return builder.dag(
        padded(position, set(range(1, variables + 1)).difference(present)), dag.format, variables
    )
