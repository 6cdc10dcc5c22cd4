"""Holds a DAG against the proof that was written with it. docs/how-it-works/polynomials.md says why this is sound.

The proof's circuit has exactly the formula's models. Both are read as polynomials, and compared at a random point.
"""

import os

from nnf2trace.checking.fast.mice_plus import Checker
from nnf2trace.checking.native._check import Point, ProofValue
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.errors import WrongDag, WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.source import Source


class _Evaluating(Checker):
    """It runs the gates that were accepted as they come, and keeps none."""

    def __init__(self, formula: Formula, source: Source, point: Point) -> None:
        super().__init__(formula, source.name, source.clock, keep_dag=True)
        self.circuit = ProofValue(point)

    def _catch_up(self) -> None:
        super()._catch_up()
        trace = self._trace
        if trace.has_interval or trace.is_relaxed or trace.shown_changed:
            raise WrongProof("the proof does not say which the formula's models are", self._file)
        while self._programs:
            self.circuit.run(self._programs.pop(0))


class Comparison:
    """First `check` the proof, and then `require` the DAG."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._point = Point(os.urandom(16 * formula.variables), list(formula.hidden_variables()))
        self._proved: tuple[int, int] | None = None

    def check(self, proof: Source) -> Verdict:
        checker = _Evaluating(self._formula, proof, self._point)
        for line, block in proof.blocks():
            checker.feed(block, line)
        verdict = checker.verdict()
        self._proved = checker.circuit.value
        return verdict

    def require(self, dag: Dag, clock: Clock) -> None:
        """Raises WrongDag unless it has the formula's models. It must have passed core/dags/compiled_form.py."""
        if self._point.value(dag.flat, clock.tick) != self._proved:
            raise WrongDag("it is not the circuit that was proved", dag.file)
