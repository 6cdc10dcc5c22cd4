"""Cutting a formula's variables into blocks, so that few clauses reach from one block into another."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import chain
from math import log1p, prod

from nnf2trace.core.runtime.clock import Clock

_LEAST_WORTH = 1e-4
_LONGEST = 64  # a longer clause pulls no variable into a block: that would cost the square of its length


def worths(clauses: Mapping[int, Sequence[int]]) -> dict[int, float]:
    """What dropping each clause adds to the logarithm of the count, if variables lean as their occurrences do."""
    occurrences = Counter(chain.from_iterable(clauses.values()))
    falsity = {x: (occurrences[-x] + 1) / (own + occurrences[-x] + 2) for x, own in occurrences.items()}
    return {
        name: _LEAST_WORTH - log1p(-prod([falsity[x] for x in clause])) for name, clause in clauses.items()
    }


class Blocks:
    """A clause is intact until a block takes one of its variables."""

    def __init__(
        self, scopes: Mapping[int, Sequence[int]], worths: Mapping[int, float], clock: Clock
    ) -> None:
        """From the variables of each clause, and what it would cost to drop it."""
        self._scopes = scopes
        self._worths = worths
        self._clock = clock
        self._intact: defaultdict[int, set[int]] = defaultdict(set)  # by variable, of those that are left
        for clause, scope in scopes.items():
            clock.tick()
            for x in scope:
                self._intact[x].add(clause)
        self._seeds = [(len(clauses), x) for x, clauses in self._intact.items()]
        heapify(self._seeds)
        self.steps = sum(map(len, scopes.values()))

    def seed(self) -> int | None:
        """The variable in the fewest intact clauses, which is at the edge of what is left. None if no clause is."""
        while self._seeds:
            degree, x = self._seeds[0]
            if degree and degree == len(self._intact.get(x, ())):
                return x
            heappop(self._seeds)
        return None

    def grow(self, seed: int) -> Iterator[tuple[int, float]]:
        """The variables of an ever larger block, each with the worth of the clauses that the block would cut.

        The next is the one whose clauses are most nearly inside. It ends when none is cut.
        """
        intact, scopes, worths = self._intact, self._scopes, self._worths
        inside: defaultdict[int, int] = defaultdict(int)  # variables, by clause
        pull: defaultdict[int, float] = defaultdict(float)
        totals: dict[int, float] = {}
        members: set[int] = set()
        frontier, cut = [(0.0, seed)], 0.0
        while frontier:
            if (x := heappop(frontier)[1]) in members:
                continue
            self._clock.tick()
            members.add(x)
            for clause in intact[x]:
                scope = scopes[clause]
                inside[clause] = held = inside[clause] + 1
                cut += worths[clause] * ((held == 1) - (held == len(scope)))
                self.steps += 1
                if held < len(scope) and (held == 1 or len(scope) <= _LONGEST):
                    self.steps += len(scope)
                    more = worths[clause] / (len(scope) - 1)
                    for y in scope:
                        if y not in members:
                            pull[y] += more
                            if y not in totals:
                                totals[y] = sum([worths[own] for own in intact[y]])
                            heappush(frontier, (-pull[y] / totals[y], y))
            yield x, cut

    def within(self, block: set[int]) -> list[int]:
        touched = {clause for x in block for clause in self._intact[x]}
        self.steps += len(touched)
        return sorted(clause for clause in touched if block.issuperset(self._scopes[clause]))

    def take(self, block: set[int]) -> None:
        changed = set()
        for clause in {clause for x in block for clause in self._intact.pop(x)}:
            self.steps += len(self._scopes[clause])
            for y in self._scopes[clause]:
                if y not in block:
                    self._intact[y].remove(clause)
                    changed.add(y)
        for y in sorted(changed):
            heappush(self._seeds, (len(self._intact[y]), y))
