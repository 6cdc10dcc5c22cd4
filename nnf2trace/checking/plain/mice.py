"""The rules of MICE, to be held against the papers. docs/how-it-works/mice.md says why they are sound.

Each rule returns the claim's premises, having checked that the claim follows from them.
"""

from collections import Counter
from functools import cache
from graphlib import CycleError, TopologicalSorter

from nnf2trace.checking import extraction, zero_claims
from nnf2trace.checking.plain.lines import Cube, Line, proper, variables
from nnf2trace.checking.plain.mice_trace import Absence, Claim, Component, Trace
from nnf2trace.checking.plain.rup import failing_step
from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.core import numbers
from nnf2trace.core.errors import WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source


class Rules:
    def __init__(self, trace: Trace, clock: Clock) -> None:
        self.clock = clock
        self.trace = trace
        self.cases = cache(self._cases)

    def model(self, claim: Claim) -> list[Claim]:
        """1-Mod: the assumption is total, and satisfies the clauses."""
        claim.forbid(claim.component.variables - variables(claim.assumption), "O-1")
        claim.forbid(self.unsatisfied(claim.component.clauses, claim.assumption), "O-2")
        return counted(claim, 1, [])

    def extension(self, claim: Claim) -> list[Claim]:
        """Ext: fixing the added variables satisfies the added clauses and no old one."""
        if not claim.require(claim.source in self.trace.components, "undefined", "component", claim.source):
            return []
        component, sub = claim.component, self.trace.components[claim.source]
        added = frozenset(literal for literal in claim.assumption if abs(literal) not in sub.variables)
        claim.forbid(sub.variables - component.variables, "E-0")
        claim.forbid(sub.clauses - component.clauses, "E-1")
        claim.forbid(component.variables - sub.variables - variables(added), "E-2")
        claim.forbid(self.unsatisfied(component.clauses - sub.clauses, claim.assumption), "E-4")
        claim.forbid(sub.clauses - self.unsatisfied(sub.clauses, added), "E-5")
        premise = sub.claim(claim.assumption)
        claim.require(premise, "premise", sub.name)
        return counted(claim, premise.count, [premise]) if premise else []

    def join(self, claim: Claim) -> list[Claim]:
        """Join: the children make up the component, and meet only in assumed variables."""
        component = claim.component
        children = [self.trace.components[name] for name in component.children]
        if not claim.require(children, "undefined", "a child of component", component.name):
            return []
        owners = Counter(v for child in children for v in child.variables)
        claim.forbid(component.variables ^ owners.keys(), "J-0")
        claim.forbid(component.clauses ^ {number for child in children for number in child.clauses}, "J-1")
        claim.forbid({v for v, times in owners.items() if times > 1} - variables(claim.assumption), "J-2")
        found: dict[int, Claim | None] = {}
        for child in children:
            self.clock.tick()
            inside = {c: variables(self.trace.clauses[c]) & component.variables for c in child.clauses}
            claim.forbid([number for number in inside if not inside[number] <= child.variables], "J-3")
            found[child.name] = child.claim(claim.assumption)
        premises = [premise for premise in found.values() if premise]
        product = numbers.product(premise.count for premise in premises)
        if product and not claim.forbid([name for name in found if not found[name]], "premise"):
            return []
        return counted(claim, product, premises)

    def composition(self, claim: Claim) -> list[Claim]:
        """Comp: every model under the assumption is in exactly one of the cases."""
        statement = claim.component.statements.get(claim.source)
        claim.require(statement, "undefined", "the absence statement with refutation", claim.source)
        if statement is None:
            return []
        cases = self.cases(statement)
        outside = {literal for literal in claim.assumption if abs(literal) not in statement.split}
        claim.forbid((statement.assumption - claim.assumption) | outside, "C-2")
        if variables(claim.assumption) == statement.split:
            claim.require(claim.count == 0, "cycle", claim.line)  # its only case would be itself
            return []
        premises = [case for case in cases if claim.assumption <= case.assumption]
        return counted(claim, sum(premise.count for premise in premises), premises)

    def _cases(self, statement: Absence) -> list[Claim]:
        """Absence of models: there is none outside the claims on the split variables."""
        self.clock.tick()
        component, split = statement.component, statement.split
        statement.forbid((variables(statement.assumption) - split) | (split - component.variables), "C-1")
        cases = [
            claim
            for claim in component.claims[split].values()
            if statement.assumption <= claim.assumption
            and (claim.rule, claim.source) != ("composition", statement.refutation)
        ]
        clauses = self.clauses(component, statement.assumption)
        clauses += [frozenset(-literal for literal in case.assumption) for case in cases]
        failed = failing_step(clauses, self.trace.steps[statement.refutation], self.clock)
        statement.require(failed is None, "C-3", *failed or ())
        return cases

    def unsatisfied(self, clauses: frozenset[int], assumption: Cube) -> set[int]:
        return {number for number in clauses if self.trace.clauses[number].isdisjoint(assumption)}

    def clauses(self, component: Component, assumption: Cube) -> list[Cube]:
        """The component's clauses, restricted to its variables, and the assumption as units."""
        literals = component.variables | {-v for v in component.variables}
        restricted = [self.trace.clauses[number] & literals for number in component.clauses]
        return [frozenset([literal]) for literal in assumption] + restricted

    def root(self) -> Claim | None:
        """The claim with no assumption on all variables and all clauses but tautologies."""
        formula = self.trace.formula
        needed = {i for i, clause in enumerate(formula.clauses, 1) if proper(frozenset(clause))}
        for claim in self.trace.claims:
            whole = len(claim.component.variables) == formula.variables and needed <= claim.component.clauses
            if whole and not claim.assumption:
                return claim
        return None


def counted(claim: Claim, count: int, premises: list[Claim]) -> list[Claim]:
    if claim.count != count:
        claim.fail("count", numbers.digits(count))
    return premises


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    trace = Trace(formula, grammar("mice").rows(source), source.clock)
    rules, clock = Rules(trace, source.clock), source.clock
    premises: dict[Claim, list[Claim]] = {}
    reproved = 0
    with clock.stage("checking", lambda: len(premises) / max(1, len(trace.claims))):
        for claim in trace.claims:
            clock.tick()
            try:
                premises[claim] = getattr(rules, claim.rule)(claim)
            except WrongProof as fault:
                if options.strict or claim.count:
                    raise
                _reprove(fault, rules.clauses(claim.component, claim.assumption), source)
                premises[claim] = []
                reproved += 1
    used = {(claim.component, claim.source) for claim in trace.claims if claim.rule == "composition"}
    for statement in trace.statements:
        if (statement.component, statement.refutation) not in used:
            rules.cases(statement)
    try:
        TopologicalSorter(premises).prepare()
    except CycleError as error:
        *_, premise, claim = error.args[1]
        claim.fail("cycle", premise.line)
    root = rules.root()
    Line("trace", None).require(root, "root")
    assert root is not None

    def derivation(claim: Claim) -> extraction.Step[Claim]:
        return extraction.Step(
            claim.rule, claim.component.name, claim.count, claim.assumption, premises[claim]
        )

    return Verdict(
        root.count,
        root.count,
        lambda: extraction.dag(formula, root, derivation, clock),
        claims=(root, derivation),
        reproved=reproved,
    )


def _reprove(fault: WrongProof, clauses: list[Cube], source: Source) -> None:
    zero_claims.reprove(
        fault, lambda: clauses, lambda steps: failing_step(clauses, steps, source.clock) is None, source.clock
    )
