"""A DAG as a plain Boolean circuit, which need be neither decomposable nor deterministic."""

from collections.abc import Callable, Collection, Iterable, Sequence

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, in_pairs
from nnf2trace.core.runtime.clock import Clock

TRUE = 1  # the first variable of an encoding


class Gates:
    """Tseitin's encoding. It numbers its variables anew, without gaps, and gives each clause to `add`."""

    def __init__(self, add: Callable[[list[int]], object]) -> None:
        self.add = add
        self.variables = TRUE
        self.inputs: dict[int, int] = {}  # by the literals of the DAG or the formula
        add([TRUE])

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def input(self, literal: int) -> int:
        if literal not in self.inputs:
            x = self.fresh()
            self.inputs[abs(literal)], self.inputs[-abs(literal)] = x, -x
        return self.inputs[literal]

    def conjunction(self, operands: Iterable[int]) -> int:
        needed = [x for x in operands if x != TRUE]
        if -TRUE in needed:
            return -TRUE
        if len(needed) < 2:
            return needed[0] if needed else TRUE
        gate = self.fresh()
        for x in needed:
            self.add([-gate, x])
        self.add([gate, *[-x for x in needed]])
        return gate

    def disjunction(self, operands: Iterable[int]) -> int:
        return -self.conjunction([-x for x in operands])

    def equivalence(self, x: int, y: int) -> int:
        return self.conjunction([self.disjunction([-x, y]), self.disjunction([x, -y])])


class Encoded:
    """A literal for each arc and each node of a DAG, by position.

    `leaf` stands for each leaf that does not say which its models are. Literals of `ignored` variables are true.
    """

    def __init__(
        self, dag: Dag, gates: Gates, clock: Clock, leaf: int = TRUE, ignored: Collection[int] = ()
    ) -> None:
        def inputs(literals: Sequence[int]) -> list[int]:
            return [gates.input(x) for x in literals if abs(x) not in ignored]

        flat = dag.flat
        self.arcs: list[int] = []
        self.nodes: list[int] = []
        for node in range(len(flat.names)):
            clock.tick()
            kind, own = flat.kind(node), flat.owned(node)
            arms = [
                gates.conjunction([*inputs(flat.along(arc)), self.nodes[flat.children[arc]]])
                for arc in flat.arcs(node)
            ]
            self.arcs += arms
            if kind is Kind.DECISION:
                gate = gates.disjunction(arms)
            elif kind is Kind.DECOMPOSED:
                gate = gates.conjunction([*inputs(own), *arms])
            elif kind is Kind.KERNELIZED:
                pairs = [pair for pair in map(inputs, in_pairs(own)) if len(pair) == 2]
                gate = gates.conjunction([*arms, *(gates.equivalence(*pair) for pair in pairs)])
            else:
                gate = {0: -TRUE, 1: TRUE}.get(_plain_share(dag, node), leaf)
            self.nodes.append(gate)

    @property
    def root(self) -> int:
        return self.nodes[-1]


def _plain_share(dag: Dag, leaf: int) -> int:
    """1 if a leaf has all assignments, 0 if it has none, and else -1."""
    share = dag.nodes[dag.flat.names[leaf]].share
    return int(share) if share is not None and share in (0, 1) else -1


def values(
    dag: Dag, assignment: Iterable[int], clock: Clock, *, leaf: bool = True, ignored: Collection[int] = ()
) -> list[bool]:
    """Whether each node holds, by position. The options are as in `Encoded`, of which this is independent."""
    flat, true = dag.flat, {*assignment, *ignored, *(-x for x in ignored)}
    found: list[bool] = []
    for node in range(len(flat.names)):
        clock.tick()
        kind, own = flat.kind(node), flat.owned(node)
        arms = (found[flat.children[arc]] and true.issuperset(flat.along(arc)) for arc in flat.arcs(node))
        if kind is Kind.DECISION:
            found.append(any(arms))
        elif kind is Kind.DECOMPOSED:
            found.append(true.issuperset(own) and all(arms))
        elif kind is Kind.KERNELIZED:
            found.append(all(arms) and all({x, y} <= true or {-x, -y} <= true for x, y in in_pairs(own)))
        else:
            found.append({0: False, 1: True}.get(_plain_share(dag, node), leaf))
    return found
