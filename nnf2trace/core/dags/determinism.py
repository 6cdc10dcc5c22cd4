"""Whether a decomposable circuit counts some model twice, where its disjunctions are no decisions."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import pairwise

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.gates import TRUE, Encoded, values
from nnf2trace.core.dags.nodes import Kind
from nnf2trace.core.dags.oracle import Oracle, consulted
from nnf2trace.core.dags.polynomial import Polynomial
from nnf2trace.core.errors import Error, OutOfTime, WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.witnesses import TWICE, witnessed

SECONDS = 10.0  # for python-sat; with a timeout, half of what is left


class Determinism(Enum):
    CERTAIN = auto()
    TESTED = auto()  # at random points
    UNKNOWN = auto()


def determinism(dag: Dag, form: NormalForm, variables: int, clock: Clock) -> Determinism:
    """With no formula. Raises WrongDag if a model is counted twice, and gives a notice if that stays open."""
    if not (undecided := form.undecided):
        return Determinism.CERTAIN
    with clock.stage("testing determinism"):
        left = Polynomial(dag, form, variables, clock).unpartitioned()
        seconds = clock.deadline.left / 2 if clock.deadline.is_set else SECONDS
        try:
            model = _shared_model(dag, left, variables, clock.for_at_most(seconds)) if left else None
        except OutOfTime:
            doubt = "it is not known whether the DAG counts a model twice"
            notify(f"{doubt}; give a longer --timeout, or `certify` it with its formula", dag.file)
            return Determinism.UNKNOWN
    if model is not None:
        raise twice(dag, model, None, clock.overtime()) or Error("internal error: the model is counted once")
    return Determinism.CERTAIN if len(left) == len(undecided) else Determinism.TESTED


def twice(dag: Dag, assignment: Sequence[int], formula: Formula | None, clock: Clock) -> WrongDag | None:
    """The fault, if the DAG counts this assignment more than once."""
    flat, true, holds = dag.flat, set(assignment), values(dag, assignment, clock)
    reached = {len(holds) - 1} if holds[-1] else set()
    for node in reversed(range(len(holds))):
        if node in reached:
            clock.tick()
            arcs = [arc for arc in flat.arcs(node) if holds[flat.children[arc]]]
            arms = [flat.children[arc] for arc in arcs if true.issuperset(flat.along(arc))]
            if flat.kind(node) is Kind.DECISION and len(arms) > 1:
                return dag.fault(flat.names[node], *witnessed(TWICE, assignment, formula))
            reached.update(arms)
    return None


def _shared_model(dag: Dag, disjunctions: Iterable[int], variables: int, clock: Clock) -> list[int] | None:
    """A model of the whole DAG that passes two arms of one of them."""
    with consulted(clock) as oracle:
        encoded = Encoded(dag, oracle, clock)
        for node in disjunctions:
            overlap = _two_of([encoded.arcs[arc] for arc in dag.flat.arcs(node)], oracle)
            # The rest of the DAG has other variables, so a model of the node extends along any path to it.
            if oracle.has_model([overlap]) and oracle.has_model([overlap, *_path(dag, encoded, node)]):
                return oracle.model(range(1, variables + 1))
    return None


def _two_of(arms: Sequence[int], oracle: Oracle) -> int:
    earlier, overlaps = -TRUE, []
    for previous, arm in pairwise(arms):
        earlier = oracle.disjunction([earlier, previous])
        overlaps.append(oracle.conjunction([earlier, arm]))
    return oracle.disjunction(overlaps)


def _path(dag: Dag, encoded: Encoded, target: int) -> list[int]:
    """The literals of the nodes and arcs on a way from the root to the target, of which none is false."""
    flat, root = dag.flat, len(encoded.nodes) - 1
    above: dict[int, tuple[int, int]] = {}
    for node in range(root, target, -1):
        if node == root or node in above:
            for arc in flat.arcs(node):
                if encoded.arcs[arc] != -TRUE:
                    above.setdefault(flat.children[arc], (node, arc))
    path = []
    while target != root:
        target, arc = above[target]
        path += [encoded.nodes[target], encoded.arcs[arc]]
    return path
