"""The Decision-DNNF inside a MICE proof: Theorem 6.1 of Beyersdorff, Hoffmann and Spachmann.

The node of a claim stands for its component under its assumption.
"""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

from nnf2trace.model.builder import Builder
from nnf2trace.model.dag import Arc, Dag
from nnf2trace.model.formula import Formula
from nnf2trace.model.recursion import Recursive, run

Claim = TypeVar("Claim", bound=Hashable)


class Step(NamedTuple, Generic[Claim]):
    rule: str
    is_zero: bool
    assumption: Collection[int]
    premises: Sequence[Claim]


def dag(formula: Formula, root: Claim, derivation: Callable[[Claim], Step[Claim]]) -> Dag:
    builder = Builder()
    done: dict[Claim, tuple[int, Collection[int]]] = {}

    def node(claim: Claim) -> Recursive[int]:
        rule, is_zero, assumption, premises = derivation(claim)
        if is_zero:
            name = builder.false
        else:
            for premise in premises:
                if premise not in done:
                    yield node(premise)
            below = [done[premise] for premise in premises]
            if rule == "composition":
                given = set(assumption)
                cases = [(tuple(sorted(set(case) - given, key=abs)), child) for child, case in below]
                name = builder.decision((yield tree(cases)))
            else:
                name = builder.conjunction(child for child, _ in below)
        done[claim] = name, assumption
        return name

    def tree(cases: list[Arc]) -> Recursive[Arc]:
        """Distinct assignments of the same variables: what they agree on, then a decision."""
        if len(cases) == 1:
            return cases[0]
        agreed = [len(set(column)) == 1 for column in zip(*(case for case, _ in cases), strict=True)]
        common = tuple(literal for literal, same in zip(cases[0][0], agreed, strict=True) if same)
        rest = [(tuple(x for x, same in zip(case, agreed, strict=True) if not same), n) for case, n in cases]
        low = yield tree([arc for arc in rest if arc[0][0] < 0])
        high = yield tree([arc for arc in rest if arc[0][0] > 0])
        return common, builder.decision(_merged(builder, low), _merged(builder, high))

    return builder.dag(run(node(root)), "mice", formula.variables)


def _merged(builder: Builder, arc: Arc) -> Arc:
    """An arc into a node that only adds literals takes them itself."""
    literals, child = arc
    below = builder.nodes[child].arcs
    return (literals + below[0][0], below[0][1]) if len(below) == 1 else arc
