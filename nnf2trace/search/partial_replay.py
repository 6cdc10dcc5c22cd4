"""The guide for partial CCDDs: it follows the DAG, and searches where the DAG states a count."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from nnf2trace.dags.normal_form import Factor, Leaf, Term
from nnf2trace.model import numbers
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.model.nodes import Kind
from nnf2trace.native._search import Component, Logging, Outcome, Scope, ScopeBuilder, Solver, Space
from nnf2trace.runtime.clock import Clock
from nnf2trace.runtime.errors import WrongDag
from nnf2trace.search.heuristic import Heuristic
from nnf2trace.search.prover import UNLIMITED, Mismatch
from nnf2trace.search.replay import LOST, Replay
from nnf2trace.search.sink import Advice, Claim, Part

# Advice for a part that a leaf stands for. Below a leaf's own part, the search needs none.
_UNKNOWN: Advice = ("unknown",)
_KNOWN: Advice = ("known",)
_SEARCHED = (_UNKNOWN, _KNOWN, ())


@dataclass
class _Glue:
    scope: Scope


class PartialReplay(Replay):
    """The search must share its solver with the prover, which keeps it on the DAG's path."""

    def __init__(
        self, formula: Formula, dag: Dag, space: Space, clock: Clock, search: Heuristic, complete: bool
    ) -> None:
        super().__init__(formula, dag, space, clock, unfold=False)
        self.search = search
        self.complete = complete
        self.searching = 0  # how many of the open branches are the search's
        self.open: set[int] = set()  # the nodes with a leaf below them
        self.hollow: set[int] = set()  # those whose lower bound is 0
        self.doubts: list[bool] = []  # for each open branch, whether the DAG allows that it has no model
        for name, node in dag.nodes.items():
            below = [child in self.hollow for _, child in node.arcs]
            leaf = node.kind is Kind.UNKNOWN or node.share == 0
            if leaf or (all(below) if node.kind is Kind.DECISION else any(below)):
                self.hollow.add(name)
            if node.kind in (Kind.KNOWN, Kind.UNKNOWN) or any(child in self.open for _, child in node.arcs):
                self.open.add(name)

    def root(self, whole: Component) -> Term | None:
        return self._noted(self.term)

    def _noted(self, term: Term | None) -> Term | None:
        hollow = term is None or any(item.name in self.hollow for item in (*term.factors, *term.leaves))
        self.doubts.append(hollow or any(self.doubts[-1:]))
        return term

    def contradicted(self, term: Term) -> bool:
        return not self.searching and not self.doubts[-1]

    def split(self, component: Component, term: Term) -> tuple[Sequence[Part], Scope]:
        if self.searching:
            return self.search.split(component, term)
        parts, free = self.space.split(component, term.literals, term.factors)
        if term.leaves:
            known = all(leaf.known for leaf in term.leaves)
            return [(part, advice or (_KNOWN if known else _UNKNOWN)) for part, advice in parts], free
        host = next((factor for factor in term.factors if factor.name in self.open), None)
        if host is None or all(advice for _, advice in parts):
            return super().split(component, term)
        # Clauses that no factor speaks of must be for the leaves further down, so they go along.
        builder = ScopeBuilder(self.formula.variables)
        builder.conjoin(host.scope, [part.seeds[0] for part, advice in parts if not advice])
        glue = _Glue(builder.take())
        glued, free = self.space.split(component, term.literals, (*term.factors, glue))
        return [(part, tuple(f for f in advice if f is not glue)) for part, advice in glued], free

    def step(self, component: Component, advice: Advice) -> Factor | None:
        if advice not in _SEARCHED:
            return super().step(component, advice)
        if advice is _UNKNOWN and not self.complete:
            return None
        if advice:
            self.search.root(component)  # the search starts from a model
        return self.search.step(component, advice)

    def enter(self, component: Component, advice: Advice, step: Factor, literal: int) -> Term | None:
        if advice not in _SEARCHED:
            return self._noted(super().enter(component, advice, step, literal))
        self.searching += 1
        return self.search.enter(component, advice, step, literal)

    def leave(
        self, step: Factor | None, term: Term | None, parts: Sequence[Part] | None, claims: Sequence[Claim]
    ) -> None:
        if self.searching:
            self.searching -= 1
            self.search.leave(step, term, parts, claims)
            return
        self.doubts.pop()
        if term and parts is not None and term.leaves and all(leaf.share is not None for leaf in term.leaves):
            own = [(part, claim) for (part, said), claim in zip(parts, claims, strict=True) if said is _KNOWN]
            total = 1 << sum(len(part.variables) for part, _ in own)
            lower, upper = (prod(claim[bound] for _, claim in own) for bound in (0, 1))
            self._compare(term.leaves, Fraction(lower, total), Fraction(upper, total))

    def _compare(self, leaves: Sequence[Leaf], lower: Fraction, upper: Fraction) -> None:
        stated = prod((leaf.share or Fraction(0) for leaf in leaves), start=Fraction(1))
        if not lower <= stated <= upper:
            found = f"is {numbers.rounded(lower)}" if lower == upper else "is another"
            raise self.dag.fault(
                leaves[0].name,
                f"the known count is wrong: it is a share {numbers.rounded(stated)} of the assignments, "
                f"and the formula's {found}",
            )

    def blame(self, mismatch: Mismatch) -> WrongDag:
        """A leaf does not say which its models are, so only a lost model can be shown."""
        name = mismatch.step.name if mismatch.step else self.dag.root
        if mismatch.lost:
            solver, whole = Solver(self.space, Logging.NONE, self.search.clock.tick), self.space.whole
            denied = [-literal for literal in (*mismatch.path, *mismatch.literals)]
            if solver.derive(denied, whole, UNLIMITED) is Outcome.SATISFIABLE:
                return self.dag.fault(name, LOST, solver.model(whole))
        shown = " ".join(map(str, dict.fromkeys([*mismatch.path, *mismatch.literals])))
        return self.dag.fault(name, f"the DAG and the formula differ under the literals `{shown}`")
