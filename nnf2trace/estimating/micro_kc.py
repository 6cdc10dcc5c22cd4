"""MicroKC (Algorithm 2), for many samples at once.

The paper merges all visits of a node in Eq. 2, and closes nodes by the samples that it then
averages, which is biased. Here a visit makes its estimate from its own coins alone, and all else
that it uses is fixed before they are thrown. So it is unbiased, whatever came before.
"""

import math
from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.numbers import ln
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.estimating.forms import Form
from nnf2trace.estimating.leaves import Leaves
from nnf2trace.estimating.nodes import Node, Side
from nnf2trace.estimating.proposal import GRAIN, Guesser, Proposal, guessers
from nnf2trace.proving.native._search import Brancher, Component, Outcome
from nnf2trace.proving.search.counter import Counter
from nnf2trace.proving.search.priorities import Priorities
from nnf2trace.proving.search.tables import Tables, suit
from nnf2trace.proving.search.walk import UNLIMITED, at_root

Coin = Callable[[int, int], bool]  # true with probability first / second
Rational = Any  # an int or an mpq

_STEP_EFFORT = 5_000  # what a step in Python costs, in units of effort
_NODE_BYTES = 1000
_FIRST_SWEEPS = 3


class MicroKC:
    def __init__(
        self,
        formula: Formula,
        weights: IntegerWeights,
        priorities: Priorities,
        easy_bound: int | None,
        cache_bytes: int,
        coin: Coin,
        clock: Clock,
    ) -> None:
        self.weights = weights
        self.space, self.solver = at_root(formula, clock)
        self.brancher = Brancher(self.space, self.solver, priorities.of, kernels=not self.weights.of)
        self.counter = Counter(formula, self.brancher, self.weights.of, cache_bytes, clock)
        plain = guessers(self.brancher, weights, formula.variables)
        self.untabled = Form(Proposal(plain, formula.variables))
        self.first_forms = [self.untabled]
        if (decomposition := priorities.decomposition) and suit(decomposition):
            tables = Tables(formula, self.brancher, decomposition, clock)
            for _ in range(_FIRST_SWEEPS):
                tables.refine()
            own: list[Guesser] = [lambda _, x: tables.marginal(x), *(() if tables.is_exact else plain[2:])]
            form = Form(Proposal(own, formula.variables, first_changes=True), tables)
            self.first_forms = [form] if tables.is_exact else [form, *self.first_forms]
        self.form = self.first_forms[0]  # the one that is at work
        self._is_plain = not self.weights.of and formula.shown is None
        self.leaves = Leaves(easy_bound)
        self.coin = coin
        self.clock = clock
        self.bytes = self.steps = 0

    @property
    def effort(self) -> int:
        return self.brancher.effort + _STEP_EFFORT * self.steps

    def total(self, component: Component) -> int:
        variables = component.variables
        return 1 << len(variables) if self._is_plain else self.weights.total(variables.members())

    def node(self, component: Component) -> Node:
        node = self.form.nodes.get(component.key)
        if node is None:
            variables = component.variables
            node = self.form.nodes[component.key] = Node(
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

    def sample(self, form: Form, samples: int) -> Rational:
        """An unbiased estimate of the formula's value."""
        self.form, proposal = form, form.proposal
        if form.tables and 0 in proposal.mixture:
            form.tables.refine_up_to(form.effort)
        before, steps = self.effort, self.steps
        self.solver.derive((), self.space.whole, UNLIMITED)
        estimate = run(self._side(self.space.whole, form.root, samples))
        form.effort, form.samples = form.effort + self.effort - before, form.samples + samples
        self.leaves.end_round(self.effort - before)
        proposal.note_depth((self.steps - steps) // samples)
        if proposal.on_trial:
            proposal.end_trial(ln(estimate))
        return estimate

    def _side(self, component: Component, side: Side, samples: int) -> Recursive[Rational]:
        """The solver has a model of the side."""
        solver = self.solver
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
            estimate = yield self._side(core, node.sides[0], samples)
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
        tables = self.form.tables
        x, equivalences = (tables.last(component), []) if tables else self.brancher.choose(component)
        if equivalences:
            self.open_kernel(node, equivalences)
        else:
            self.open_decision(component, node, x)

    def _has_model(self, component: Component, literal: int) -> bool:
        """Once the literal is pushed. The solver's model is of the component, unless it has the other literal."""
        solver = self.solver
        if solver.in_model(abs(literal)) == literal or solver.mend_model(component):
            return True
        return solver.derive((), component, UNLIMITED) is Outcome.SATISFIABLE

    def _refute_in_time(self, component: Component, node: Node) -> None:
        """A side with no model is mostly known before the coin is thrown, so that no sample is lost to it.

        One that will hardly be taken is not worth the SAT call.
        """
        other = -self.solver.in_model(node.variable)
        side, grains = node.sides[other > 0], node.grains if other > 0 else GRAIN - node.grains
        node.sides[other < 0].has_model = True
        if not side.has_model and side.literals is None and not self.form.proposal.is_rare(grains):
            self.solver.push(other)
            side.has_model = self._has_model(component, other)
            self.solver.pop()
            if not side.has_model:
                side.refute()

    def _decision(self, component: Component, node: Node, samples: int) -> Recursive[Rational]:
        """Eq. 2, stratified, on what is still unknown: what a visit finds beyond a side's lower bound is divided
        by the chance that the side is visited at all."""
        sides = node.sides
        lowers = [side.lower for side in sides]
        known = [lower == side.upper for lower, side in zip(lowers, sides, strict=True)]
        estimate: Rational = sum(lowers)
        if not any(known):
            node.grains = self.form.proposal.probability(component, node, lowers)
            self._refute_in_time(component, node)
            known = [side.refuted for side in sides]
        to_the_open_side = [(0 if done else samples, 1) for done in known]
        visits = to_the_open_side if any(known) else self._allot(samples, node.grains)
        logarithms = [-math.inf, -math.inf]
        first = self.solver.in_model(node.variable)
        for literal in (first, -first):
            side, (share, chance) = sides[literal > 0], visits[literal > 0]
            if share:
                self.solver.push(literal)
                if not self._has_model(component, literal):
                    side.refute()
                value = 0 if side.refuted else (yield self._side(component, side, share))
                self.solver.pop()
                beyond = value - lowers[literal > 0]
                estimate += beyond if chance == 1 else beyond / chance
                logarithms[literal > 0] = ln(value)
                side.record(share, logarithms[literal > 0])
        self.form.proposal.learn(component, node, logarithms[0], logarithms[1], min(visits)[0])
        return estimate

    def _allot(self, samples: int, high: int) -> list[tuple[int, Rational]]:
        """For both sides, the samples that go there and the chance that any do."""
        share, rest = divmod(samples * high, GRAIN)
        share += bool(rest) and self.coin(rest, GRAIN)
        chances = [min(1, mpq(samples * p, GRAIN)) for p in (GRAIN - high, high)]
        return [(samples - share, chances[0]), (share, chances[1])]
