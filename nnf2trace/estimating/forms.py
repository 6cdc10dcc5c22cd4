"""Two ways to grow a DAG, and which of them goes on.

In the order of a tree decomposition, tables can guess the marginals, and on a large sparse formula nothing else comes
near. A search's own order finds kernels and follows the conflicts, and is far better on some circuits. Only samples
can tell, so each way has a DAG of its own until both have had their trials.
"""

import math
from dataclasses import dataclass, field

from nnf2trace.estimating.nodes import Node, Side
from nnf2trace.estimating.proposal import HOPELESS_DIVERGENCE, Proposal
from nnf2trace.proving.search.tables import Tables

_LEADERS_SHARE = 3  # times the other's effort
_HEAD_START = 5  # samples; on a large formula, one without tables can take longer than all of those
_FAR_BEHIND = 60  # nats, which no other guesser will make up for


@dataclass(eq=False)
class Form:
    proposal: Proposal
    tables: Tables | None = None  # they give the order
    root: Side = field(default_factory=lambda: Side(0))
    nodes: dict[bytes, Node] = field(default_factory=dict)
    effort: int = 0
    samples: int = 0

    @property
    def merit(self) -> float:
        """In nats: a sample that is e times as near to the count is worth e times the effort."""
        return self.proposal.typical - math.log(max(1, self.effort) / max(1, self.samples))


def next_to_sample(forms: list[Form]) -> Form:
    if len(forms) == 1 or forms[0].samples < _HEAD_START:
        return forms[0]
    leader = max(forms, key=lambda form: form.merit)
    waiting = [form for form in forms if form.proposal.on_trial or form is leader]
    return min(waiting, key=lambda form: form.effort / (_LEADERS_SHARE if form is leader else 1))


def survivors(forms: list[Form]) -> list[Form]:
    leader = max(forms, key=lambda form: form.merit)
    if not any(form.proposal.on_trial for form in forms):
        return [leader]

    def has_a_chance(form: Form) -> bool:
        tolerated = HOPELESS_DIVERGENCE if form.proposal.has_tried_all else _FAR_BEHIND
        return not form.samples or form.merit >= leader.merit - tolerated

    return list(filter(has_a_chance, forms))


def share_known_parts(forms: list[Form]) -> None:
    """All roots have the same parts."""
    for nodes in zip(*(form.root.parts for form in forms), strict=True):
        for known in [node for node in nodes if node.known][:1]:
            for node in nodes:
                node.close(known.lower)
