"""A formula's models on its shown variables: the circuit that the checker accepted, behind the accepted steps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from nnf2trace.checking.native._query import Circuit
from nnf2trace.checking.proofs import counted
from nnf2trace.checking.queries.circuits import FALSE, accepted_circuit, replaced
from nnf2trace.checking.queries.columns import Assignments, Columns
from nnf2trace.checking.queries.steps import LOST, TRUE, Extend, Steps
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Complex, Value
from nnf2trace.core.count import Count, DagVerdict
from nnf2trace.core.dags.nodes import Kind
from nnf2trace.core.errors import Error, InputError
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock

_ANEW = "`--keep` makes a proof that can answer"


@dataclass(frozen=True)
class Models:
    formula: Formula
    steps: Steps
    circuit: Circuit
    file: str | None = None  # of the proof, if it was read from one
    assumed: Literals = ()  # beside the formula's clauses
    doublings: int = 0  # the circuit counts each model 2 to this many times
    dag: DagVerdict | None = None  # for the results
    _values: dict[bool, list[int]] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    def accepted(formula: Formula, verdict: Verdict, clock: Clock, file: str | None = None) -> "Models":
        """From a checker that had `keep_dag`. Raises InputError if the proof does not hold the models."""
        if verdict.lower != verdict.upper:
            raise InputError(f"the proof shows only bounds, and not which the models are; {_ANEW}", file)
        if verdict.programs is None:
            verdict = _with_its_dag(verdict, file)
        steps = Steps(formula, verdict, clock)
        weighted = {abs(literal) for literal, weight in steps.weights.items() if weight != 1}
        circuit = accepted_circuit(verdict, formula.variables, steps.hidden, weighted, clock)
        if weighted and (clashing := weighted & replaced(circuit)):
            cause = f"a kernel of the proof replaces variable {min(clashing)}, which has weights"
            raise InputError(f"{cause}; use --unweighted, or {_ANEW}", file)
        models = Models(formula, steps, circuit, file)
        if models.count(clock) != counted(formula, verdict, clock).of(formula):
            raise Error("internal error: the circuit does not have the count that the checker found")
        return models

    def tells(self, literal: int) -> bool:
        """Whether the circuit shows which models hold it. It does not if a step eliminated its variable."""
        return not self.exist or self.steps.image(literal) != LOST

    def under(self, literals: Literals, clock: Clock) -> "Models":
        """Those that hold the literals, which are of shown variables that it `tells`."""
        if not literals or not self.exist:
            return self
        from nnf2trace.checking.queries.recounting import recounted

        images = frozenset(map(self.steps.image, literals))
        assert LOST not in images
        images = images | {TRUE} if -TRUE in images else images - {TRUE}
        those = replace(
            self,
            circuit=self.circuit.conditioned(sorted(images), clock.tick),
            assumed=(*self.assumed, *literals),
            doublings=self.doublings + len(images),
        )
        if those.total(clock) != recounted(self.circuit, self._weights, images, self.one, clock):
            raise Error("internal error: two ways to count under the assumptions differ")
        return those

    def unweighted(self) -> "Models":
        return replace(self, formula=replace(self.formula, weights=None))

    @property
    def exist(self) -> bool:
        return self.circuit.root != FALSE

    @property
    def _weights(self) -> dict[int, int]:
        return {} if self.formula.weights is None else self.steps.weights

    @cached_property
    def one(self) -> int:
        """Weights lengthen the values of all gates and all answers, so with them GMP pays sooner."""
        bits = sum(weight.bit_length() for weight in self._weights.values())
        return numbers.unit(self.formula.variables + 2 * bits, often=True)

    def values(self, clock: Clock, *, heaviest: bool = False) -> list[int]:
        """For each gate the weight of its models, or of the heaviest one, with the weights scaled to integers."""
        if heaviest not in self._values:
            self._values[heaviest] = self.circuit.values(self._weights, self.one, heaviest, clock.tick)
        return self._values[heaviest]

    def total(self, clock: Clock) -> int:
        return self.values(clock)[self.circuit.root]

    def unscaled(self, value: int, doublings: int) -> Value:
        """As a user gets it: an int, a Fraction under weights, and a Complex under complex ones."""
        if self.formula.weights is None:
            return numbers.native(value) >> doublings
        factor = self.steps.factor
        exact = numbers.ratio(numbers.native(value * numbers.top(factor)), factor.denominator << doublings)
        return Complex(exact.real, exact.imag) if self._is_complex else exact

    @cached_property
    def _is_complex(self) -> bool:
        return self.formula.is_complex

    def count(self, clock: Clock) -> Count:
        value = self.unscaled(self.total(clock), self.doublings)
        weighted = self.formula.weights is not None
        found = Count(lower=value, upper=value, verified=True, weighted=weighted, satisfiable=self.exist)
        return replace(found, dag=self.dag).of(self.formula)

    def of_formula(self, columns: Columns, size: int, extend: Extend, clock: Clock) -> Assignments:
        """From models of the circuit, those of the formula. Its clauses are evaluated on each."""
        models = self.steps.carried_back(columns, size, extend, clock)
        if not models.satisfy(self.formula.under(self.assumed).clauses, clock):
            raise Error("internal error: an assignment is no model of the formula")
        return models


def _with_its_dag(verdict: Verdict, file: str | None) -> Verdict:
    """Builds it only once, for the circuit and for the weighted count."""
    dag = verdict.dag()
    if verdict.lower and dag.flat.has(Kind.COMPLEMENT):
        raise InputError(
            f"the proof's graph negates a sum or a product, which no query can follow; {_ANEW}", file
        )
    return verdict._replace(dag=lambda: dag)


def assuming(proofs: Iterable[Models], literals: Literals, clock: Clock) -> Iterator[Models]:
    """Each of the proofs that tells all the literals, under them. Raises InputError if none does."""
    refusal, answered = None, False
    for models in proofs:
        if lost := [abs(literal) for literal in literals if not models.tells(literal)]:
            cause = f"the proof eliminates variable {lost[0]}, so it cannot be assumed"
            refusal = refusal or InputError(
                f"{cause}; leave the proof out, or keep one with this --assume", models.file
            )
            continue
        answered = True
        with clock.stage("weighing"):
            models = models.under(literals, clock)
        yield models
    if refusal and not answered:
        raise refusal
