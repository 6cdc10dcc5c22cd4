"""The Decision-DNNF inside a MICE proof: Theorem 6.1 of Beyersdorff, Hoffmann and Spachmann.

The node of a claim stands for its component under its assumption.
"""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

from nnf2trace.core.dags.builder import Builder
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run

Claim = TypeVar("Claim", bound=Hashable)


class Step(NamedTuple, Generic[Claim]):
    rule: str
    component: int
    models: int
    assumption: Collection[int]
    premises: Sequence[Claim]


def dag(formula: Formula, root: Claim, derivation: Callable[[Claim], Step[Claim]], clock: Clock) -> Dag:
    builder = Builder()
    done: dict[Claim, tuple[int, Collection[int]]] = {}

    def node(claim: Claim) -> Recursive[int]:
        rule, _, count, assumption, premises = derivation(claim)
        if count == 0:
            name = builder.false
        else:
            for premise in premises:
                if premise not in done:
                    yield node(premise)
            below = [done[premise] for premise in premises]
            if rule == "composition":
                given = set(assumption)
                cases = [(tuple(sorted(set(case) - given, key=abs)), child) for child, case in below]
                name = builder.tree([case for case in cases if case[1] != builder.false], clock)
            else:
                name = builder.conjunction(child for child, _ in below)
        done[claim] = name, assumption
        return name

    return builder.dag(run(node(root)), "mice", formula.variables)
