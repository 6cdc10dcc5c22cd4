"""MicroKC (Algorithm 2), for many samples at once.

The paper merges all visits of a node in Eq. 2, and closes nodes by the samples that it then
averages, which is biased. Here a visit makes its estimate from its own coins alone, and all else
that it uses is fixed before they are thrown. So it is unbiased, whatever came before.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from gmpy2 import mpq

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.numbers import ln
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.estimating.leaves import Leaves
from nnf2trace.estimating.nodes import Node, Side
from nnf2trace.estimating.proposal import GRAIN, Proposal
from nnf2trace.proving.native._search import Brancher, Component, Outcome
from nnf2trace.proving.search.counter import Counter
from nnf2trace.proving.search.walk import UNLIMITED, at_root

Coin = Callable[[int, int], bool]  # true with probability first / second
Rational = Any  # an int or an mpq

_STEP_EFFORT = 5_000  # what a step in Python costs, in units of effort
_NODE_BYTES = 1000


class MicroKC:
    def __init__(
        self,
        formula: Formula,
        weights: IntegerWeights,
        priorities: Sequence[float],
        easy_bound: int | None,
        cache_bytes: int,
        coin: Coin,
        clock: Clock,
    ) -> None:
        self.weights = weights
        self.space, self.solver = at_root(formula, clock)
        self.brancher = Brancher(self.space, self.solver, priorities, kernels=not self.weights.of)
        self.counter = Counter(formula, self.brancher, self.weights.of, cache_bytes, clock)
        self.proposal = Proposal(self.brancher, self.weights, formula.variables)
        self._is_plain = not self.weights.of and formula.shown is None
        self.leaves = Leaves(easy_bound)
        self.coin = coin
        self.clock = clock
        self.nodes: dict[bytes, Node] = {}
        self.bytes = self.steps = 0

    @property
    def effort(self) -> int:
        return self.brancher.effort + _STEP_EFFORT * self.steps

    def total(self, component: Component) -> int:
        variables = component.variables
        return 1 << len(variables) if self._is_plain else self.weights.total(variables.members())

    def node(self, component: Component) -> Node:
        node = self.nodes.get(component.key)
        if node is None:
            variables = component.variables
            node = self.nodes[component.key] = Node(
                len(variables), len(self.space.shown(variables)), self.total(component)
            )
            if not node.shown:  # only a side with a model is explored
                node.close(1)
            self.bytes += _NODE_BYTES + node.upper.bit_length()
        return node

    def explore(self, component: Component, side: Side, literals: Literals) -> list[Component]:
        """The parts that a side's literals leave. The first time, they get their nodes."""
        parts, free = self.space.split(component, literals)
        if side.literals is None:
            side.factor, side.parts = (
                self.weights.branch(literals, free.members()),
                list(map(self.node, parts)),
            )
            side.literals = literals
            self.bytes += 40 * len(literals) + 8 * len(parts)
        return parts

    def open_decision(self, component: Component, node: Node, x: int) -> None:
        rest = (
            1 << node.size - 1
            if self._is_plain
            else self.weights.total([v for v in component.variables.members() if v != x])
        )
        node.variable, node.sides = x, [Side(rest * self.weights.product([literal])) for literal in (-x, x)]

    def open_kernel(self, node: Node, equivalences: list[Equivalence]) -> None:
        replaced = sum(self.space.is_shown(abs(literal)) for _, literal in equivalences)
        node.equivalences, node.sides = equivalences, [Side(node.upper >> replaced)]
        self.bytes += 130 * len(equivalences)

    def sample(self, root: Side, samples: int) -> Rational:
        """An unbiased estimate of the formula's value."""
        before = self.effort
        estimate = run(self._side(self.space.whole, root, samples, solved=False))
        self.leaves.end_round(self.effort - before)
        if self.proposal.on_trial:
            self.proposal.end_trial(ln(estimate))
        return estimate

    def _side(self, component: Component, side: Side, samples: int, solved: bool) -> Recursive[Rational]:
        solver = self.solver
        if not solved and solver.derive((), component, UNLIMITED) is Outcome.PROVED:
            side.refute()
            return 0
        if side.literals is None:
            literals = tuple(solver.implied(component))
        else:
            literals = side.literals
            solver.imply(literals, component, UNLIMITED)  # the lemmas that gave them may be gone
        parts = self.explore(component, side, literals)
        estimate: Rational = side.factor
        for part, node in zip(parts, side.parts, strict=True):
            estimate *= node.lower if node.known else (yield self._component(part, node, samples))
        return estimate

    def _component(self, component: Component, node: Node, samples: int) -> Recursive[Rational]:
        """The solver has a model of the component."""
        self.clock.tick()
        self.steps += 1
        if self._counted(component, node):
            return node.lower
        if not node.sides:
            self._open(component, node)
        if node.equivalences:
            self.solver.push(0)
            self.brancher.equate(component, node.equivalences)
            core = self.space.substitute(component, node.equivalences)
            estimate = yield self._side(core, node.sides[0], samples, solved=True)
            self.solver.pop()
        else:
            estimate = yield from self._decision(component, node, samples)
        node.update()
        return estimate

    def _counted(self, component: Component, node: Node) -> bool:
        """EasyInstance. The budget keeps one leaf from eating the timeout."""
        if node.tried or node.shown > self.leaves.bound:
            return False
        node.tried = True
        before = self.brancher.effort
        value = self.counter.count(component, self.leaves.budget)
        self.leaves.note(node.shown, self.brancher.effort - before, value is not None)
        if value is None:
            self.counter.abandon()
            self.solver.derive((), component, UNLIMITED)
            return False
        node.close(value)
        return True

    def _open(self, component: Component, node: Node) -> None:
        x, equivalences = self.brancher.choose(component)
        if equivalences:
            return self.open_kernel(node, equivalences)
        self.open_decision(component, node, x)
        # Sampling is backtrack-free: a side with no model is known before the coin is thrown.
        other = -self.solver.in_model(x)
        self.solver.push(other)
        if self.solver.derive((), component, UNLIMITED) is Outcome.PROVED:
            node.sides[other > 0].refute()
        self.solver.pop()

    def _decision(self, component: Component, node: Node, samples: int) -> Recursive[Rational]:
        """Eq. 2, stratified, on what is still unknown: what a visit finds beyond a side's lower bound is divided
        by the chance that the side is visited at all."""
        sides = node.sides
        lowers = [side.lower for side in sides]
        known = [lower == side.upper for lower, side in zip(lowers, sides, strict=True)]
        estimate: Rational = sum(lowers)
        if any(known):
            visits = [(0 if done else samples, 1) for done in known]
        else:
            node.grains = self.proposal.probability(component, node, lowers)
            visits = self._allot(samples, node.grains)
        logarithms = [-math.inf, -math.inf]
        first = self.solver.in_model(node.variable)
        for literal in (first, -first):
            side, (share, chance) = sides[literal > 0], visits[literal > 0]
            if share:
                self.solver.push(literal)
                value = yield self._side(component, side, share, solved=literal == first)
                self.solver.pop()
                beyond = value - lowers[literal > 0]
                estimate += beyond if chance == 1 else beyond / chance
                logarithms[literal > 0] = ln(value)
                side.record(share, logarithms[literal > 0])
        self.proposal.learn(component, node, logarithms[0], logarithms[1], min(visits)[0])
        return estimate

    def _allot(self, samples: int, high: int) -> list[tuple[int, Rational]]:
        """For both sides, the samples that go there and the chance that any do."""
        share, rest = divmod(samples * high, GRAIN)
        share += bool(rest) and self.coin(rest, GRAIN)
        chances = [min(1, mpq(samples * p, GRAIN)) for p in (GRAIN - high, high)]
        return [(samples - share, chances[0]), (share, chances[1])]
