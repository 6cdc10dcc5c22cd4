"""A formula's models on its shown variables, as the circuit that the checker accepted.

A *term* is some literals, and a number of free variables that have no weights. A *sum* unites disjoint sets of
models, and a *product* joins models over disjoint variables. A *kernel* extends its core's models by literals that
equal some of the core's. A variable that has weights is never free: it is the sum of its two literals.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

from nnf2trace.checking.native._query import Circuit, Reader
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core import numbers
from nnf2trace.core.complex_numbers import Complex, Value
from nnf2trace.core.count import Count, DagVerdict
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights

TERM, SUM, PRODUCT, KERNEL = range(4)  # as in checking/native/query/circuit.hpp
_FALSE = 0


@dataclass(frozen=True)
class Models:
    formula: Formula
    circuit: Circuit
    weights: IntegerWeights
    doublings: int = 0  # the circuit counts each model 2 to this many times
    dag: DagVerdict | None = None  # for the results
    _values: dict[bool, list[int]] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    def accepted(formula: Formula, verdict: Verdict, clock: Clock) -> "Models":
        """From a proof of the exact count, which hides no variable, and under weights has no kernel."""
        assert verdict.programs is not None
        weights = IntegerWeights.shown_in(formula)
        weighted = sorted({abs(literal) for literal, weight in weights.of.items() if weight != 1})
        reader = Reader(formula.variables, list(formula.hidden_variables()), weighted)
        for program in verdict.programs:
            clock.tick()
            reader.read(program.numbers)
        return Models(formula, reader.finish(), weights)

    def under(self, literals: Literals, clock: Clock) -> "Models":
        """Those that hold the literals, which are of shown variables."""
        if not literals:
            return self
        circuit = self.circuit.conditioned(literals, clock.tick)
        return replace(self, circuit=circuit, doublings=self.doublings + len(literals))

    def unweighted(self) -> "Models":
        return replace(self, formula=replace(self.formula, weights=None), weights=IntegerWeights({}))

    @property
    def names(self) -> dict[int, str]:
        """Of the shown variables that have one."""
        formula = self.formula
        return {
            x: formula.names[x] for x in sorted(formula.names) if x <= formula.variables and formula.shows(x)
        }

    @property
    def exist(self) -> bool:
        return self.circuit.root != _FALSE

    @cached_property
    def one(self) -> int:
        """Weights lengthen the values of all gates and all answers, so with them GMP pays sooner."""
        bits = sum(weight.bit_length() for weight in self.weights.of.values())
        return numbers.unit(self.formula.variables + 2 * bits, often=True)

    def values(self, clock: Clock, heaviest: bool = False) -> list[int]:
        """For each gate the weight of its models, or of the heaviest one, with the weights scaled to integers."""
        if heaviest not in self._values:
            self._values[heaviest] = self.circuit.values(self.weights.of, self.one, heaviest, clock.tick)
        return self._values[heaviest]

    def total(self, clock: Clock) -> int:
        return self.values(clock)[self.circuit.root]

    def unscaled(self, value: int, doublings: int) -> Value:
        """As a user gets it: an int, a Fraction under weights, and a Complex under complex ones."""
        if self.formula.weights is None:
            return numbers.native(value) >> doublings
        exact = numbers.ratio(numbers.native(value), self.weights.denominator << doublings)
        return Complex(exact.real, exact.imag) if self._is_complex else exact

    @cached_property
    def _is_complex(self) -> bool:
        return self.formula.is_complex

    def count(self, clock: Clock) -> Count:
        value = self.unscaled(self.total(clock), self.doublings)
        weighted = self.formula.weights is not None
        found = Count(lower=value, upper=value, verified=True, weighted=weighted, satisfiable=self.exist)
        return replace(found, dag=self.dag).of(self.formula)
