"""The guide that follows a compiler's DAG. The formula is trusted, and the DAG is only advice."""

from collections.abc import Sequence
from functools import cached_property

from nnf2trace.dags.models import some_model
from nnf2trace.dags.normal_form import Decision, Factor, Kernel, Term, normalise
from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Formula
from nnf2trace.model.nodes import Kind
from nnf2trace.native._search import Component, Scope, Space
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.runtime.errors import WrongDag
from nnf2trace.search.prover import Mismatch
from nnf2trace.search.sink import Advice, Claim, Part

LOST = "the formula has this model, and the DAG has not:"


class Replay:
    """Its advice is the factors that speak of a component: the first is followed, the others go along."""

    def __init__(self, formula: Formula, dag: Dag, space: Space, clock: Clock, unfold: bool) -> None:
        self.formula = formula
        self.dag = dag
        self.space = space
        clock.stage(lambda: Progress("validating"))
        self.term = normalise(dag, formula.variables, clock, unfold)
        self.unfolded = unfold and any(node.kind is Kind.KERNELIZED for node in dag.nodes.values())
        self.visited: set[int] = set()

    @cached_property
    def _decisions(self) -> int:
        return sum(node.kind is Kind.DECISION and len(node.arcs) > 1 for node in self.dag.nodes.values())

    def progress(self) -> Progress:
        return Progress("translating", len(self.visited) / max(1, len(self.visited), self._decisions))

    def root(self, whole: Component) -> Term | None:
        return self.term and (_resolved(self.term) if self.unfolded else self.term)

    def split(self, component: Component, term: Term) -> tuple[Sequence[Part], Scope]:
        parts, free = self.space.split(component, term.literals, term.factors)
        for part, advice in parts:
            if not advice:
                raise Mismatch(None, [-literal for literal in self.space.clauses(part)[0]], lost=False)
        return parts, free

    def step(self, component: Component, advice: Advice) -> Factor | None:
        first: Factor = advice[0]
        self.visited.add(first.name)
        return first

    def enter(self, component: Component, advice: Advice, step: Factor, literal: int) -> Term | None:
        term = step.core if isinstance(step, Kernel) else step.high if literal > 0 else step.low
        if len(advice) > 1:
            term = Term(term.literals, term.factors + advice[1:], term.leaves)
        return _resolved(term) if self.unfolded else term

    def contradicted(self, term: Term) -> bool:
        return True

    def leave(
        self, step: Factor | None, term: Term | None, parts: Sequence[Part] | None, claims: Sequence[Claim]
    ) -> None:
        pass

    def blame(self, mismatch: Mismatch) -> WrongDag:
        """Makes a total assignment of a mismatch, on which the DAG and the formula differ."""
        name = mismatch.step.name if mismatch.step else self.dag.root
        given = mismatch.path if mismatch.lost else [*mismatch.path, *mismatch.literals]
        model = some_model(self.term or Term(), given)
        assignment = [model.get(v, -v) for v in range(1, self.formula.variables + 1)]
        # The rest of the formula may have no model here, and then this model of the DAG will do.
        if mismatch.lost and (self.term is None or self.formula.satisfied_by(assignment)):
            for literal in mismatch.literals:
                assignment[abs(literal) - 1] = literal
            for x, literal in reversed(mismatch.equivalences):
                assignment[abs(literal) - 1] = literal if assignment[x - 1] > 0 else -literal
            return self.dag.fault(name, LOST, assignment)
        true = set(assignment)
        number = next(i for i, clause in enumerate(self.formula.clauses, 1) if true.isdisjoint(clause))
        return self.dag.fault(name, f"the DAG has this model, which falsifies clause {number}:", assignment)


def _resolved(term: Term) -> Term:
    """An equivalence whose variable is assigned is a literal. Inner ones come first, so one pass will do."""
    true = set(term.literals)
    literals = list(term.literals)
    factors = []
    for factor in term.factors:
        if isinstance(factor, Decision) and (factor.variable in true or -factor.variable in true):
            implied = (factor.high if factor.variable in true else factor.low).literals[1]
            true.add(implied)
            literals.append(implied)
        else:
            factors.append(factor)
    return Term(tuple(literals), tuple(factors), term.leaves)
