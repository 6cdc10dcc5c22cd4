"""The sampler's graph as a partial CCDD, and back again."""

from dataclasses import replace
from fractions import Fraction
from itertools import count

from nnf2trace.core.dags import nodes as model
from nnf2trace.core.dags.builder import reachable
from nnf2trace.core.dags.dag import Dag, Steps
from nnf2trace.core.dags.nodes import Kind, Sampling
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import require_uncrossed
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.estimating.findings import Findings
from nnf2trace.estimating.nodes import Node, Side, children_first
from nnf2trace.estimating.partial_kc import PartialKC
from nnf2trace.estimating.proposal import GRAIN
from nnf2trace.formats.pccdd import Run
from nnf2trace.proving.native._search import Component

_FALSE, _UNKNOWN = 0, 1


def exported(
    formula: Formula, steps: Steps | None, sampler: PartialKC, findings: Findings
) -> tuple[Dag, Run]:
    """Each explored side is a conjunction of its literals and then its parts, in the order of the split."""
    nodes = {_FALSE: model.Node(Kind.DECISION), _UNKNOWN: model.Node(Kind.UNKNOWN)}
    saved = Run(formula.fingerprint(), (findings.lower, findings.upper), findings.rounds)
    fresh = count(len(nodes))
    names: dict[Node | int, int] = {}

    def add(node: model.Node) -> int:
        nodes[name := next(fresh)] = node
        return name

    def conjunction(side: Side, decided: int = 0) -> int:
        if side.literals is None or side.refuted:
            return _UNKNOWN if side.literals is None else _FALSE
        literals = [literal for literal in side.literals if abs(literal) != decided]
        for literal in set(literals).difference(names):
            names[literal] = add(model.Node(Kind.DECOMPOSED, literals=(literal,)))
        children = [names[literal] for literal in literals] + [names[part] for part in side.parts]
        return add(model.Node(Kind.DECOMPOSED, [((), child) for child in children]))

    for node in children_first(sampler.root):
        if node.known and sampler.weights.of:
            names[node] = add(model.Node(Kind.KNOWN))
            saved.values[names[node]] = Fraction(node.lower)
        elif node.known:
            names[node] = add(model.Node(Kind.KNOWN, share=Fraction(node.lower, 1 << node.shown)))
        elif not node.sides:
            names[node] = _UNKNOWN
        elif node.equivalences:
            names[node] = add(
                model.Node(Kind.KERNELIZED, [((), conjunction(node.sides[0]))], None, (), node.equivalences)
            )
        else:
            x = node.variable
            low, high = (conjunction(side, x) for side in node.sides)
            names[node] = add(
                model.Node(Kind.DECISION, [((-x,), low), ((x,), high)], sampling=_sampling(node))
            )
    root = conjunction(sampler.root)
    hidden = sampler.reduction.formula.hidden_variables()
    return Dag(reachable(nodes, root), "pccdd", formula.variables, steps=steps, hidden=hidden), saved


def _sampling(node: Node) -> Sampling | None:
    """Sides that were both visited are strata, which Eq. 2 just adds if p is their share of the visits."""
    low, high = (0 if side.literals is None else max(1, side.earlier + side.frequency) for side in node.sides)
    if low and high:
        return Sampling(Fraction(high, low + high), low, high)
    return Sampling(Fraction(node.grains or GRAIN // 2, GRAIN), low, high) if low or high else None


def restore(dag: Dag, saved: Run, sampler: PartialKC) -> None:
    """The file is trusted for its numbers, but must have the shape that `exported` gives. Raises CrossedBounds."""
    nodes = dag.nodes
    restored: set[Node] = set()
    strays: list[int] = []

    def misshapen(name: int) -> InputError:
        return InputError(f"node {name} is not as `estimate --save` writes it", dag.file, nodes[name].line)

    def need(holds: object, name: int) -> None:
        if not holds:
            raise misshapen(name)

    def contents(component: Component, name: int, decision: Literals) -> tuple[Literals, list[int]]:
        need(nodes[name].kind is Kind.DECOMPOSED, name)
        children = [child for _, child in nodes[name].arcs]
        literals = (*decision, *(literal for child in children for literal in nodes[child].literals))
        need(len({abs(x) for x in literals if abs(x) in component.variables}) == len(literals), name)
        return literals, [child for child in children if not nodes[child].literals]

    def side(component: Component, into: Side, name: int, decision: Literals) -> Recursive[None]:
        sampler.clock.tick()
        if nodes[name].kind is Kind.DECISION and not nodes[name].arcs:
            into.refute()
        elif nodes[name].kind is not Kind.UNKNOWN:
            literals, children = contents(component, name, decision)
            try:
                parts = micro.explore(component, into, literals)
            except RuntimeError:  # the literals falsify a clause
                raise misshapen(name) from None
            need(len(parts) == len(children), name)
            for part, node, child in zip(parts, into.parts, children, strict=True):
                if node not in restored:
                    restored.add(node)
                    yield from fill(part, node, child)

    def fill(component: Component, node: Node, name: int) -> Recursive[None]:
        stored = nodes[name]
        if stored.share is not None or name in saved.values:
            value = saved.values[name] if stored.share is None else stored.share * (1 << node.shown)
            need(value.denominator == 1 and 0 <= value <= node.upper, name)
            node.close(int(value))
        elif stored.equivalences:
            need(all(abs(x) in component.variables for pair in stored.equivalences for x in pair), name)
            micro.open_kernel(node, list(stored.equivalences))
            yield side(
                micro.space.substitute(component, stored.equivalences), node.sides[0], stored.arcs[0][1], ()
            )
        elif stored.kind is not Kind.UNKNOWN:
            need(
                stored.kind is Kind.DECISION and stored.arcs and stored.arcs[1][0][0] in component.variables,
                name,
            )
            need(micro.space.is_shown(stored.arcs[1][0][0]), name)
            micro.open_decision(component, node, stored.arcs[1][0][0])
            if micro.form.tables and micro.form.tables.last(component) != node.variable:
                strays.append(name)
            for into, (decision, child) in zip(node.sides, stored.arcs, strict=True):
                yield side(component, into, child, decision)
            if stored.sampling:
                node.sides[0].earlier, node.sides[1].earlier = stored.sampling[1:]
        node.update()

    if sampler.findings.satisfiable and nodes[dag.root].kind is not Kind.UNKNOWN:
        micro = sampler.micro
        need(nodes[dag.root].kind is Kind.DECOMPOSED, dag.root)
        micro.form = form = replace(micro.first_forms[0], root=Side(0), nodes={})
        run(side(micro.space.whole, form.root, dag.root, ()))
        # Tables are of no use to a DAG that was grown in another order than theirs.
        sampler.adopt([replace(micro.untabled, root=form.root, nodes=form.nodes) if strays else form])
    found = sampler.findings
    lower, upper = saved.bounds or (found.lower, found.upper)
    require_uncrossed(max(lower, found.lower), min(upper, found.upper))
    if not saved.is_sealed and (lower > found.lower or upper < found.upper):
        lower, upper = _unsealed(lower, upper, found, dag.file)
    found.absorb(Findings(lower, upper, saved.rounds))


def _unsealed(
    lower: Fraction, upper: Fraction, found: Findings, file: str | None
) -> tuple[Fraction, Fraction]:
    """Of a `bounds` line that says more than the DAG, in a file that could be damaged unnoticed."""
    if max(lower, found.lower) == min(upper, found.upper):
        notify("the run has no checksum, so the exact count in its `bounds` line must be found again", file)
        return found.lower, found.upper
    notify(
        "the run has no checksum, so its `bounds` line is taken on trust; --trace proves bounds anew", file
    )
    return lower, upper
