"""Bryant's randomized test of two DAGs, from the notes on validated model counting.

With weights r and 1 - r, a DAG's value is a polynomial of degree at most n that depends only on its
models. Two different ones agree at a random point of a field of p elements with probability at most n / p.
"""

import secrets
from collections.abc import Sequence

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.evaluation import Evaluation
from nnf2trace.core.dags.models import some_model
from nnf2trace.core.dags.normal_form import normalise
from nnf2trace.core.runtime.clock import Clock

PRIME = 2**127 - 1


def difference(first: Dag, second: Dag, variables: int, clock: Clock) -> tuple[list[int], bool] | None:
    """An assignment on which they differ, and whether it is the first one's model. None if they seem equal."""
    forms = [normalise(dag, variables, clock) for dag in (first, second)]
    used = sorted({abs(x) for dag in (first, second) for x in {*dag.flat.literals, *dag.flat.own}})
    point: dict[int, int] = {}
    for x in used:
        point[x] = secrets.randbelow(PRIME)
        point[-x] = 1 - point[x]

    def values(literals: Sequence[int]) -> list[int]:
        weights = point | dict.fromkeys(literals, 1) | {-literal: 0 for literal in literals}
        return [
            Evaluation(dag, variables, weights, clock, lambda x: x % PRIME).total for dag in (first, second)
        ]

    def differ(literals: Sequence[int]) -> bool:
        return len(set(values(literals))) > 1

    if not differ([]):
        return None
    fixed: list[int] = []
    while len(fixed) < len(used):
        # Follow a model from the root down as far as they still differ, and then take the other turn.
        guess = some_model(forms[values(fixed)[0] == 0], fixed)
        ahead = [*guess.values(), *(-x for x in used if x not in guess)][len(fixed) :]
        good, bad, stride = 0, len(ahead) + 1, 1
        while bad - good > 1:
            middle = min(good + stride, (good + bad + 1) // 2, bad - 1)
            good, bad, stride = (
                (middle, bad, 4 * stride) if differ(fixed + ahead[:middle]) else (good, middle, stride)
            )
        fixed += ahead[:good] + [-literal for literal in ahead[good : good + 1]]
    true = set(fixed)
    return [x if x in true else -x for x in range(1, variables + 1)], values(fixed)[0] != 0
