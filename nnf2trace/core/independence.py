"""A formula's independent parts. Its count is the product of theirs."""

from collections import defaultdict
from collections.abc import Sequence

from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock


def independent_parts(formula: Formula, least: int, most: int, clock: Clock) -> list[Formula]:
    """They share no variable, and together have all. The formula stays whole unless two have at least `least`.

    If there are more than `most`, some are joined. The small ones come together as one more.
    """
    leader = list(range(formula.variables + 1))

    def find(x: int) -> int:
        while leader[x] != x:
            leader[x] = leader[leader[x]]
            x = leader[x]
        return x

    for clause in formula.clauses:
        clock.tick()
        for literal in clause[1:]:
            leader[find(abs(literal))] = find(abs(clause[0]))
    members = defaultdict(list)
    for x in range(1, formula.variables + 1):
        members[find(x)].append(x)
    large = sorted((own for own in members.values() if len(own) >= least), key=len, reverse=True)
    if len(large) < 2:
        return [formula]
    groups = [[x for own in large[first::most] for x in own] for first in range(min(most, len(large)))]
    groups.append([x for own in members.values() if len(own) < least for x in own])
    place = {x: place for place, own in enumerate(groups) for x in own}
    clauses: list[list[Literals]] = [[] for _ in groups]
    for clause in formula.clauses:
        clauses[place[abs(clause[0])] if clause else -1].append(clause)
    return [_on(own, held, formula) for own, held in zip(groups, clauses, strict=True) if own or held]


def _on(variables: Sequence[int], clauses: Sequence[Literals], whole: Formula) -> Formula:
    """With the variables numbered anew."""
    names = {sign * x: sign * name for name, x in enumerate(variables, 1) for sign in (1, -1)}
    weights, shown = whole.weights, whole.shown
    return Formula(
        len(variables),
        [tuple([names[literal] for literal in clause]) for clause in clauses],
        None if weights is None else {name: weights[x] for x, name in names.items() if x in weights},
        file=whole.file,
        shown=None if shown is None else frozenset(names[x] for x in variables if x in shown),
    )
