"""The one search over components: branch, take the implied literals, split, look up.

A guide picks the branches, a prover shows what the guide says of them, and a sink writes it down.
"""

from collections.abc import Hashable, Sequence
from typing import Any, Protocol

from nnf2trace.dags.normal_form import Factor, Kernel, Term
from nnf2trace.model.clock import Clock
from nnf2trace.model.formula import Literals
from nnf2trace.model.recursion import Recursive, run
from nnf2trace.native._search import Component, Space
from nnf2trace.search.prover import Mismatch, Prover
from nnf2trace.search.sink import Advice, Claim, Part, Sink


class Guide(Protocol):
    def root(self, whole: Component) -> Term | None:
        """What holds in the whole formula, or None if it has no model."""

    def split(self, component: Component, term: Term) -> tuple[Sequence[Part], list[int]]:
        """The parts and the free variables that the term's literals leave."""

    def step(self, component: Component, advice: Advice) -> Factor | None:
        """How to take the component apart, or None to leave it unknown."""

    def enter(self, component: Component, advice: Advice, step: Factor, literal: int) -> Term | None:
        """What holds on one side of a decision, or for literal 0 in a kernel's core."""

    def leave(self, term: Term | None, parts: Sequence[Part], claims: Sequence[Claim]) -> None: ...


class Walk:
    def __init__(self, space: Space, guide: Guide, prover: Prover, sink: Sink, clock: Clock) -> None:
        self.space = space
        self.guide = guide
        self.prover = prover
        self.sink = sink
        self.clock = clock
        self.path: list[Literals] = []
        # Advice is part of the key: a second node that comes to a proved component may still be wrong.
        self.proved: dict[Hashable, Claim] = {}

    def run(self) -> Claim:
        whole = self.space.whole
        try:
            root = run(self.branch(whole, None, 0, self.guide.root(whole), None))
        except Mismatch as mismatch:
            mismatch.path = [literal for literals in self.path for literal in literals]
            raise
        self.sink.finish(root)
        return root

    def component(self, component: Component, advice: Advice) -> Recursive[Claim]:
        guide, sink, solver = self.guide, self.sink, self.prover.solver
        self.clock.tick()
        step = guide.step(component, advice)
        if step is None:
            return 0, 1 << len(component.variables), sink.unknown(component)
        if isinstance(step, Kernel):
            return (yield from self.kernel(component, advice, step))
        x = step.variable
        name = sink.decide(component, x)
        branches = []
        for decision in (-x, x):
            term = guide.enter(component, advice, step, decision)
            solver.push(decision)
            branches.append((yield from self.branch(component, name, decision, term, step)))
        low, high = branches
        lower = low[0] + high[0]
        return lower, low[1] + high[1], sink.close(name, step, branches, lower)

    def kernel(self, component: Component, advice: Advice, step: Kernel) -> Recursive[Claim]:
        core = self.space.substitute(component, step.equivalences)
        term = self.guide.enter(core, advice, step, 0)
        self.prover.solver.push(0)
        reasons = []
        for x, literal in step.equivalences:
            for clause in ((-x, literal), (x, -literal)):
                self.prover.entail(component, clause, step)
                reasons.append(self.sink.reason(clause))
        name = self.sink.kernelize(component, step.equivalences, reasons)
        claim = yield from self.branch(core, name, 0, term, step)
        return claim[0], claim[1], self.sink.close(name, step, [claim], claim[0])

    def branch(
        self, component: Component, parent: Any, decision: int, term: Term | None, step: Factor | None
    ) -> Recursive[Claim]:
        """The component under a decision that the caller has pushed. This pops it."""
        prover, sink, proved = self.prover, self.sink, self.proved
        parts: Sequence[Part] = ()
        claims = []
        if term is None:
            prover.entail(component, (), step)
            lower = upper = 0
            name = sink.empty(parent, decision)
        else:
            literals = term.literals
            prover.imply(component, literals, step)
            self.path.append(literals)
            try:
                parts, free = self.guide.split(component, term)
            except Mismatch as mismatch:
                mismatch.step = step
                raise
            entered = sink.enter(decision, literals, len(parts))
            prover.solver.settle(literals)
            lower = upper = 1 << len(free)
            known_before = len(proved)
            for part, advice in parts:
                key = part.key, advice
                if claim := proved.get(key):
                    sink.reuse(claim[2])
                else:
                    claim = proved[key] = yield self.component(part, advice)
                claims.append(claim)
                lower *= claim[0]
                upper *= claim[1]
            # Lemmas follow from the formula, and so hold in a part only if the others have models.
            while not lower and len(parts) > 1 and len(proved) > known_before:
                proved.popitem()
            name = sink.leave(entered, parent, decision, literals, parts, claims, free, lower)
            self.path.pop()
        if step:
            prover.solver.pop()
        self.guide.leave(term, parts, claims)
        return lower, upper, name
