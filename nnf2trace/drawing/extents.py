"""Which variables a node of a partial CCDD is over. A leaf names none, so only the formula can tell exactly."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Arc, Kind
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.native._search import Component, Space


class Arm(NamedTuple):
    """An arc, with the conjunction that it leads to."""

    literals: Literals
    children: Sequence[int]
    is_false: bool = False
    is_open: bool = False  # it leads straight to an unknown leaf, which then stands for all that is left


class Extent(NamedTuple):
    least: int  # bounds on the number of shown variables
    most: int
    key: Hashable = None  # tells a node's extents apart
    component: Component | None = None  # of an inner node, if the formula is there
    variables: Sequence[int] = ()  # the shown ones of a leaf, if the formula is there


class Division(NamedTuple):
    children: Sequence[Extent]
    together: Extent
    free: Sequence[int] = ()  # shown variables


class Unclear(Exception):
    """The DAG's parts are not the formula's components one by one."""


class Outline:
    """The extents that the file alone gives: what a node needs at least, and what all others leave it."""

    def __init__(self, dag: Dag, shown: int, clock: Clock) -> None:
        """Raises WrongDag if no formula can have these counts."""
        self.dag = dag
        self.whole = Extent(shown, shown)
        self._false: set[int] = set()
        self._least: dict[int, int] = {}
        for name in dag.nodes:
            clock.tick()
            self._least[name] = self._needs(name)
        if self._least[dag.root] > shown:
            raise dag.fault(dag.root, "its literals and known leaves need more variables than there are")
        self._most: dict[int, int] = {}
        self._limit(self.whole, self.arm(((), dag.root)))
        for name in reversed(dag.nodes):
            clock.tick()
            for arm in self.arms(name) if name in self._most else ():
                self._limit(self.inside(name, Extent(0, self._most[name])), arm)

    def arm(self, arc: Arc) -> Arm:
        along, name = arc
        nodes = self.dag.nodes
        if name in self._false:
            return Arm(along, (), is_false=True)
        if nodes[name].kind is not Kind.DECOMPOSED:
            return Arm(along, [name], is_open=nodes[name].kind is Kind.UNKNOWN)
        literals, children = [*along, *nodes[name].literals], []
        for more, child in nodes[name].arcs:
            is_term = nodes[child].kind is Kind.DECOMPOSED and not nodes[child].arcs
            literals += [*more, *nodes[child].literals] if is_term else more
            children += [] if is_term else [child]
        return Arm(tuple(literals), children)

    def arms(self, name: int) -> list[Arm]:
        node = self.dag.nodes[name]
        return [self.arm(arc) for arc in ([((), name)] if node.kind is Kind.DECOMPOSED else node.arcs)]

    def _shown(self, literals: Sequence[int]) -> int:
        return sum(abs(literal) not in self.dag.hidden for literal in literals)

    def _replaced(self, name: int) -> int:
        return self._shown([literal for _, literal in self.dag.nodes[name].equivalences])

    def _needs(self, name: int) -> int:
        node, hidden = self.dag.nodes[name], self.dag.hidden
        false = [child in self._false for _, child in node.arcs]
        if node.share == 0 or (all if node.kind is Kind.DECISION else any)(false):
            self._false.add(name)
            return 0
        if node.share is not None:
            return node.share.denominator.bit_length() - 1
        is_split = node.kind is Kind.DECISION and not any(false) and len(false) > 1
        if (is_split and any(along and abs(along[0]) in hidden for along, _ in node.arcs)) or any(
            x in hidden and abs(literal) not in hidden for x, literal in node.equivalences
        ):
            raise self.dag.fault(name, "it decides a hidden variable, or has one stand for a shown one")
        needs = (self._shown(arm.literals) + self._together(arm) for arm in self.arms(name))
        return self._replaced(name) + max(needs, default=0)

    def _together(self, arm: Arm) -> int:
        return sum(self._least[child] for child in arm.children)

    def _limit(self, extent: Extent, arm: Arm) -> None:
        for child, own in zip(arm.children, self.divide(extent, arm).children, strict=True):
            if self.dag.nodes[child].arcs:
                self._most[child] = own.most

    def inside(self, name: int, extent: Extent) -> Extent:
        """What a node's arms are over."""
        return Extent(0, extent.most - self._replaced(name))

    def divide(self, extent: Extent, arm: Arm) -> Division:
        left, needed = extent.most - self._shown(arm.literals), self._together(arm)
        children = []
        for child in arm.children:
            most = left - needed + self._least[child]
            children.append(Extent(self._least[child], min(most, self._most.get(child, most))))
        return Division(children, Extent(needed, left))


class Components:
    """The exact extents, by splitting the formula as the run did. Its methods raise Unclear."""

    def __init__(self, dag: Dag, formula: Formula) -> None:
        self._dag = dag
        self._space = Space(formula.variables, formula.clauses, by_content=True, shown=formula.shown)
        self.whole = self._of(self._space.whole)

    def _of(self, component: Component) -> Extent:
        size = len(self._space.shown(component.variables))
        return Extent(size, size, component.key, component)

    def _of_leaf(self, name: int, variables: Sequence[int]) -> Extent:
        share = self._dag.nodes[name].share
        if share is not None and share.denominator > 1 << len(variables):
            raise Unclear
        return Extent(len(variables), len(variables), variables=variables)

    def _members(self, *components: Component) -> list[int]:
        return [x for component in components for x in self._space.shown(component.variables).members()]

    def inside(self, name: int, extent: Extent) -> Extent:
        pairs, component = self._dag.nodes[name].equivalences, extent.component
        if not component or not all(abs(x) in component.variables for pair in pairs for x in pair):
            raise Unclear
        return self._of(self._space.substitute(component, pairs)) if pairs else extent

    def divide(self, extent: Extent, arm: Arm) -> Division:
        component, assigned = extent.component, set(map(abs, arm.literals))
        if not component or sum(x in component.variables for x in assigned) != len(arm.literals):
            raise Unclear
        if arm.is_open:
            rest = self._of_leaf(arm.children[0], [x for x in self._members(component) if x not in assigned])
            return Division([rest], rest)
        try:
            parts, free = self._space.split(component, arm.literals)
        except RuntimeError:  # the literals falsify a clause
            raise Unclear from None
        children = self._matched(arm.children, parts)
        size = sum(child.most for child in children)
        return Division(children, Extent(size, size), self._space.shown(free).members())

    def _matched(self, children: Sequence[int], parts: list[Component]) -> list[Extent]:
        nodes = self._dag.nodes
        seeds = [_seed(self._dag, child) if nodes[child].arcs else 0 for child in children]
        if self._dag.origin and len(parts) == len(children):  # a saved run has them in the order of the split
            shares = [[part] for part in parts]
        else:
            owners = {x: at for at, part in enumerate(parts) for x in part.variables.members()}
            taken = [owners.get(seed, -1) for seed in seeds if seed]
            rest = [parts[at] for at in sorted(set(range(len(parts))).difference(taken))]
            if -1 in taken or len(set(taken)) < len(taken) or seeds.count(0) > 1 or (rest and 0 not in seeds):
                raise Unclear
            shares = [[parts[owners[seed]]] if seed else rest for seed in seeds]
        return [
            self._of(own[0]) if seed else self._of_leaf(child, self._members(*own))
            for child, seed, own in zip(children, seeds, shares, strict=True)
        ]


def _seed(dag: Dag, name: int) -> int:
    """A variable of an inner node."""
    node = dag.nodes[name]
    own = node.equivalences[0] if node.equivalences else node.arcs[0][0]
    if not own or node.kind is Kind.DECOMPOSED:
        raise Unclear
    return abs(own[0])
