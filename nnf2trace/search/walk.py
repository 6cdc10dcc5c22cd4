"""The one search over components: branch, take the implied literals, split, look up.

A guide picks the branches, a prover shows what the guide says of them, and a sink writes it down.
"""

from collections.abc import Hashable, Sequence
from typing import Any, Protocol

from nnf2trace.dags.normal_form import Factor, Kernel, Term
from nnf2trace.model.formula import Literals
from nnf2trace.native._search import Component, Scope, Space
from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.recursion import Recursive, run
from nnf2trace.search.prover import Mismatch, Prover
from nnf2trace.search.sink import Advice, Branch, Claim, Part, Sink


class Guide(Protocol):
    def root(self, whole: Component) -> Term | None:
        """What holds in the whole formula, or None if it has no model."""

    def split(self, component: Component, term: Term) -> tuple[Sequence[Part], Scope]:
        """The parts and the free variables that the term's literals leave."""

    def step(self, component: Component, advice: Advice) -> Factor | None:
        """How to take the component apart, or None to leave it unknown."""

    def enter(self, component: Component, advice: Advice, step: Factor, literal: int) -> Term | None:
        """What holds on one side of a decision, or for literal 0 in a kernel's core."""

    def contradicted(self, term: Term) -> bool:
        """Whether the guide is wrong if the term, which it gave last, has no model."""

    def leave(
        self, step: Factor | None, term: Term | None, parts: Sequence[Part] | None, claims: Sequence[Claim]
    ) -> None:
        """Ends what `enter` began, or with no step what `root` began. A refuted branch has no parts."""


class Walk:
    def __init__(self, space: Space, guide: Guide, prover: Prover, sink: Sink, clock: Clock) -> None:
        self.space = space
        self.guide = guide
        self.prover = prover
        self.sink = sink
        self.clock = clock
        self.path: list[Literals] = []
        self.kernels: list[Kernel] = []
        # Advice is part of the key: a second node that comes to a proved component may still be wrong.
        self.proved: dict[Hashable, Claim] = {}

    def run(self) -> Claim:
        whole = self.space.whole
        try:
            root = run(self.branch(whole, None, 0, self.guide.root(whole), None))
        except Mismatch as mismatch:
            mismatch.path = [literal for literals in self.path for literal in literals]
            mismatch.equivalences = [pair for kernel in self.kernels for pair in kernel.equivalences]
            raise
        self.sink.finish(root)
        return root

    def component(self, component: Component, advice: Advice) -> Recursive[Claim]:
        guide, sink = self.guide, self.sink
        self.clock.tick()
        if self.clock.winding_up:
            return self.unknown(component, self.prover.some_model(component))
        step = guide.step(component, advice)
        if step is None:
            return self.unknown(component, [])
        if isinstance(step, Kernel):
            return (yield from self.kernel(component, advice, step))
        x = step.variable
        name = sink.decide(component, x)
        low = yield from self.branch(component, name, -x, guide.enter(component, advice, step, -x), step)
        high = yield from self.branch(component, name, x, guide.enter(component, advice, step, x), step)
        lower = low[0] + high[0]
        return lower, low[1] + high[1], sink.close(name, step, (low, high), lower)

    def unknown(self, component: Component, model: list[int]) -> Claim:
        return int(bool(model)), 1 << len(component.variables), self.sink.unknown(component, model)

    def kernel(self, component: Component, advice: Advice, step: Kernel) -> Recursive[Claim]:
        term = self.guide.enter(component, advice, step, 0)
        self.prover.solver.push(0)
        reasons = []
        for x, literal in step.equivalences:
            for clause in ((-x, literal), (x, -literal)):
                self.prover.entail(component, clause, step)
                reasons.append(self.sink.reason(clause))
        name = self.sink.kernelize(component, step.equivalences, reasons)
        self.kernels.append(step)
        claim = yield from self.branch(
            self.space.substitute(component, step.equivalences), name, 0, term, step
        )
        self.kernels.pop()
        self.prover.solver.pop()
        return claim[0], claim[1], self.sink.close(name, step, [claim], claim[0])

    def branch(
        self, component: Component, parent: Any, decision: int, term: Term | None, step: Factor | None
    ) -> Recursive[Claim]:
        """The component under a decision. There is none at the root and in a kernel's core."""
        guide, prover, sink, proved = self.guide, self.prover, self.sink, self.proved
        parts: Sequence[Part] | None = None
        claims = []
        if decision:
            prover.solver.push(decision)
        if term is None or not prover.imply(component, term[0], step):
            if term is not None and guide.contradicted(term):
                raise Mismatch(step, term.literals, lost=False)
            prover.entail(component, (), step)
            lower = upper = 0
            name = sink.empty(parent, decision)
        else:
            literals = term[0]
            self.path.append(literals)
            try:
                parts, free = guide.split(component, term)
            except Mismatch as mismatch:
                mismatch.step = step
                raise
            entered = sink.enter(decision, literals, len(parts))
            if not sink.keeps_lemmas:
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
            name = sink.leave(entered, Branch(parent, decision, literals, parts, claims, free, lower))
            self.path.pop()
        if decision:
            prover.solver.pop()
        guide.leave(step, term, parts, claims)
        return lower, upper, name
