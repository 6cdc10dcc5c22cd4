"""Where a run's samples went. Only decisions state it, so the other arcs have it from their neighbours."""

import math
from collections import defaultdict

from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.drawing.parts import Branch, Part, Role


class Flow:
    def __init__(self, root: Branch, clock: Clock) -> None:
        self._clock = clock
        self._root = root
        self._leaving: dict[Part, int] = {}
        self._entering: defaultdict[Part, float] = defaultdict(int)  # at most
        self._owners: dict[Branch, Part] = {}
        run(self._visit(root))
        self.most = max(self._leaving.values(), default=0)

    def _visit(self, branch: Branch) -> Recursive[int]:
        self._clock.tick()
        for part in branch.parts:
            self._entering[part] += math.inf if branch.samples is None else branch.samples
            if part not in self._leaving:
                self._leaving[part] = 0
                for below in part.branches():
                    if part.role is not Role.DECISION:
                        self._owners[below] = part
                    self._leaving[part] += yield self._visit(below)
        return self._stated(branch)

    def _stated(self, branch: Branch) -> int:
        """Each sample goes into all parts, but ends in one that is known."""
        if branch.samples is not None:
            return branch.samples
        return max([self._leaving[part] for part in branch.parts], default=0) if self._is_plain(branch) else 0

    def _is_plain(self, branch: Branch) -> bool:
        """Whether it is no side of a decision."""
        return branch is self._root or branch in self._owners

    def into(self, part: Part, branch: Branch) -> int:
        """One of several parts."""
        is_counted = part.is_leaf and part.role is not Role.UNKNOWN
        return self.along(branch) if is_counted else min(self.along(branch), self._leaving.get(part, 0))

    def along(self, branch: Branch) -> int:
        """A core's parts may have had samples from other parents too."""
        cap = self._entering[self._owners[branch]] if branch in self._owners else math.inf
        return int(min(self._stated(branch), cap))
