"""Validates a DAG, and brings it to the form that a walk follows: literals and decisions.

Nested conjunctions are flattened, false arms dropped, and a disjunction with one arm is that arm.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from nnf2trace.model.dag import Dag
from nnf2trace.model.formula import Literals
from nnf2trace.model.nodes import Equivalence, Kind, Node, opposed
from nnf2trace.native._search import Scope, ScopeBuilder
from nnf2trace.runtime.clock import Clock

NO_VARIABLES = Scope()


@dataclass(slots=True, eq=False)
class Leaf:
    """Stands for the clauses that nothing else in its term speaks of."""

    name: int
    known: bool
    share: Fraction | None


class Term(NamedTuple):
    """A conjunction. Only an equivalence shares a variable with another factor, which comes before it."""

    literals: Literals = ()
    factors: tuple["Factor", ...] = ()
    leaves: tuple[Leaf, ...] = ()


@dataclass(slots=True, eq=False)
class Decision:
    name: int
    scope: Scope
    variable: int
    low: Term  # each arm's literals include its decision literal
    high: Term


@dataclass(slots=True, eq=False)
class Kernel:
    name: int
    scope: Scope
    core: Term
    equivalences: list[Equivalence]


Factor = Decision | Kernel
TRUE = Term()
_term = partial(tuple.__new__, Term)  # Term(...) is a call of Python code, and this is most of what is made


def normalise(dag: Dag, variables: int, clock: Clock, unfold: bool = False) -> Term | None:
    """The root's term, or None for false. With `unfold`, a kernel's equivalences become decisions."""
    return _Normaliser(dag, variables, unfold).run(clock)


class _Normaliser:
    def __init__(self, dag: Dag, variables: int, unfold: bool) -> None:
        self.dag = dag
        self.variables = variables
        self.unfold = unfold
        self.builder = ScopeBuilder(variables)
        self.scopes: dict[int, Scope] = {}  # of the nodes that are not false
        self.terms: dict[int, Term] = {}  # of conjunctions only when asked for: a chain would be quadratic

    def run(self, clock: Clock) -> Term | None:
        decision, decomposed = Kind.DECISION, Kind.DECOMPOSED
        for position, (name, node) in enumerate(self.dag.nodes.items()):
            if not position & 1023:
                clock.tick()
            kind = node.kind
            if kind is decision:
                self.disjunction(name, node)
            elif kind is decomposed:
                self.conjunction(name, node)
            elif kind is Kind.KERNELIZED:
                self.kernel(name, node)
            else:
                self.scopes[name] = NO_VARIABLES
                self.terms[name] = Term(leaves=(Leaf(name, kind is Kind.KNOWN, node.share),))
        root = self.dag.root
        return self.term(root) if root in self.scopes else None

    def refuse(self, name: int, variable: int) -> None:
        if variable > self.variables:
            raise self.dag.fault(name, f"it has variable {variable}, and the formula has {self.variables}")
        fault = self.dag.fault(name, f"not decomposable: its children share a variable, {variable}")
        fault.shared = variable
        raise fault

    def conjunction(self, name: int, node: Node) -> None:
        scopes, conjoin = self.scopes, self.builder.conjoin
        alive = True
        if node.literals and (variable := conjoin(NO_VARIABLES, node.literals)):
            self.refuse(name, variable)
        for literals, child in node.arcs:
            if (below := scopes.get(child)) is None:
                alive, below = False, NO_VARIABLES
            if variable := conjoin(below, literals):
                self.refuse(name, variable)
        scope = self.builder.take()
        if alive:
            scopes[name] = scope
            if not scope:  # nothing limits how often a node with no variables is shared
                self.terms[name] = self.constant(name, node)

    def constant(self, name: int, node: Node) -> Term:
        leaves = [leaf for _, child in node.arcs for leaf in self.terms[child].leaves]
        if len(leaves) < 2:
            return Term(leaves=tuple(leaves))
        share: Fraction | None = Fraction(1)
        for leaf in leaves:
            share = None if share is None or leaf.share is None else share * leaf.share
        if share and share.denominator.bit_length() > self.variables + 1:
            raise self.dag.fault(name, "its known leaves count over more variables than the formula has")
        return Term(leaves=(Leaf(name, all(leaf.known for leaf in leaves), share),))

    def disjunction(self, name: int, node: Node) -> None:
        scopes, terms = self.scopes, self.terms
        arms = []
        for literals, child in node.arcs:
            scope = scopes.get(child)
            if scope is None:
                if (variable := max(map(abs, literals), default=0)) > self.variables:
                    self.refuse(name, variable)
                continue
            if variable := self.builder.disjoin(scope, literals):
                self.refuse(name, variable)
            more, factors, leaves = terms.get(child) or self.term(child)
            arms.append(_term((literals + more, factors, leaves)))
        if not arms:
            return
        scope = scopes[name] = self.builder.take()
        if len(arms) == 1:
            terms[name] = arms[0]
            return
        if len(arms) > 2:
            raise self.dag.fault(name, f"the disjunction is no decision: it has {len(arms)} arms")
        high, low = arms
        literal = opposed(high[0], low[0])
        if not literal:
            raise self.dag.fault(name, "the disjunction is no decision: its arms have no opposite literals")
        if literal < 0:
            high, low = low, high
        if len(high[0]) == 1 == len(low[0]) and not (high[1] or low[1] or high[2] or low[2]):
            terms[name] = TRUE  # x or not x, from smoothing
        else:
            terms[name] = _term(((), (Decision(name, scope, abs(literal), low, high),), ()))

    def kernel(self, name: int, node: Node) -> None:
        ((_, core),) = node.arcs
        below = self.scopes.get(core, NO_VARIABLES)
        representatives = sorted({x for x, _ in node.equivalences})
        replaced = [literal for _, literal in node.equivalences]
        builder = self.builder
        if variable := builder.conjoin(NO_VARIABLES, representatives + replaced):
            if variable > self.variables:
                self.refuse(name, variable)
            raise self.dag.fault(name, f"its equivalences are not prime: variable {variable} is in several")
        if variable := builder.disjoin(below, replaced):
            raise self.dag.fault(name, f"not kernelized: variable {variable} is replaced, but is in the core")
        scope = builder.take()
        if core not in self.scopes:
            return
        self.scopes[name] = scope
        term = self.term(core)
        if not node.equivalences:
            self.terms[name] = term
        elif self.unfold:
            decisions = tuple(self.equivalence(name, x, literal) for x, literal in node.equivalences)
            self.terms[name] = term._replace(factors=term.factors + decisions)
        else:
            self.terms[name] = Term((), (Kernel(name, scope, term, list(node.equivalences)),))

    def equivalence(self, name: int, x: int, literal: int) -> Decision:
        self.builder.conjoin(NO_VARIABLES, (x, literal))
        return Decision(name, self.builder.take(), x, Term((-x, -literal)), Term((x, literal)))

    def term(self, name: int) -> Term:
        terms, nodes = self.terms, self.dag.nodes
        literals: list[int] = []
        factors: list[Factor] = []
        leaves: list[Leaf] = []
        stack = [name]
        while stack:
            top = stack.pop()
            if known := terms.get(top):
                literals += known[0]
                factors += known[1]
                leaves += known[2]
            else:
                literals += nodes[top].literals
                for along, child in nodes[top].arcs:
                    literals += along
                    stack.append(child)
        term = terms[name] = _term((tuple(literals), tuple(factors), tuple(leaves)))
        return term
