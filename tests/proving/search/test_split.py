"""The three ways of splitting a component give the parts of a plain search, and keys that stand for their content."""

from random import Random

import pytest

from nnf2trace import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.proving.search.walk import at_root


def pieces(variables, clauses):
    """Each with its clauses, in order of their least variables."""
    holders = {x: [] for x in variables}
    for clause in clauses:
        for literal in clause:
            holders[abs(literal)].append(clause)
    found, seen = [], set()
    for x in sorted(variables):
        if x not in seen:
            seen.add(x)
            piece = [x]
            for y in piece:
                new = {abs(literal) for clause in holders[y] for literal in clause} - seen
                seen |= new
                piece += new
            own = sorted(clause for y in piece for clause in holders[y] if abs(clause[0]) == y)
            found.append((tuple(sorted(piece)), tuple(own)))
    return found


@pytest.mark.parametrize("variables, reach, descents", [(12, 12, 300), (150, 9, 40), (3500, 60, 1)])
def test_random_descents(variables, reach, descents):
    random = Random(variables)
    starts = random.choices(range(1, variables - reach + 2), k=3 * variables // 2)
    clauses = [
        tuple(
            random.choice((1, -1)) * (x + step) for step in random.sample(range(reach), random.randint(3, 4))
        )
        for x in starts
    ]
    space, solver = at_root(Formula(variables, clauses), Clock())
    keys, splits = {}, 0
    for _ in range(descents):
        part, depth = space.whole, 0
        while part and depth < 25:
            members = part.variables.members()
            solver.push(random.choice((1, -1)) * random.choice(members))
            depth += 1
            if solver.inconsistent:
                break
            true = set(solver.implied(part))
            left = [
                tuple(literal for literal in clause if -literal not in true)
                for clause in space.clauses(part)
                if true.isdisjoint(clause)
            ]
            expected = pieces(set(members) - set(map(abs, true)), left)
            parts, free = space.split(part, list(true))
            found = [
                (tuple(own.variables.members()), tuple(sorted(map(tuple, space.clauses(own)))))
                for own in parts
            ]
            assert found == [piece for piece in expected if piece[1]]
            assert free.members() == [x for (x, *_), own in expected if not own]
            # With no literal to look around, a split finds the key from nothing.
            assert [own.key for own in parts] == [space.split(own, [])[0][0].key for own in parts]
            assert all(
                keys.setdefault(own.key, content) == content
                for own, content in zip(parts, found, strict=True)
            )
            splits += len(expected) > 1
            part = max(parts, key=lambda own: len(own.variables), default=None)
        for _ in range(depth):
            solver.pop()
    assert splits > descents and len(set(keys.values())) == len(keys)
