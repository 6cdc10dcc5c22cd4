"""The way back from what a proof's steps have left to the formula. docs/how-it-works/answers.md says why it holds."""

from collections.abc import Callable, Sequence
from functools import cached_property

from nnf2trace.checking.queries.columns import Assignments, Columns
from nnf2trace.checking.verdict import Verdict
from nnf2trace.checking.weighing import Weighing
from nnf2trace.core.errors import Error
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock

# Advice. From some clauses, and that many assignments of some variables, values of the others that satisfy them.
Extend = Callable[[Sequence[Sequence[int]], Columns, int, Clock], Columns]

TRUE = 2**31 - 1  # a literal that holds in every model, beyond all variables
LOST = 0


class Steps:
    """Only those that the checker accepted. There may be none."""

    def __init__(self, formula: Formula, verdict: Verdict, clock: Clock) -> None:
        self._changes = verdict.changes
        self._left = verdict.left if verdict.changes else formula.clauses
        self.hidden = set(formula.hidden_variables())  # at the end
        self._variables = formula.variables
        weighing = Weighing(formula)
        for rule, literal, others in self._changes:
            clock.tick()
            if rule == "show":
                self.hidden.remove(literal)
            elif rule == "hide_equivalent":
                self.hidden.add(abs(literal))
                weighing.hide_equivalent(others[0], literal)
            elif rule in ("hide", "hide_unit"):
                self.hidden.add(abs(literal))
                weighing.hide_unit(literal)
        self.weights = weighing.of  # at the end, as integers
        self.factor = weighing.result(1, 1)[0]  # from a value under those to one under the formula's

    @cached_property
    def shown(self) -> list[int]:
        """At the end. These are the circuit's variables."""
        return [x for x in range(1, self._variables + 1) if x not in self.hidden]

    def image(self, literal: int) -> int:
        """The literal of the circuit that holds in the same models, or ±TRUE, or LOST."""
        image = self._images.get(abs(literal), abs(literal))
        return image if literal > 0 else -image

    @cached_property
    def _images(self) -> dict[int, int]:
        """Of the variables that are not their own. Going back, only a RAT erasure changes a value."""
        images = dict.fromkeys(self.hidden, LOST)
        for rule, literal, others in reversed(self._changes):
            sign = 1 if literal > 0 else -1
            if rule == "rat_erasure":
                images[abs(literal)] = LOST
            elif rule == "hide_unit":
                images[abs(literal)] = sign * TRUE
            elif rule == "hide_equivalent":
                (equal,) = others
                images[abs(literal)] = sign * (1 if equal > 0 else -1) * images.get(abs(equal), abs(equal))
        return images

    def carried_back(self, columns: Columns, size: int, extend: Extend, clock: Clock) -> Assignments:
        """From models of the circuit, the models of the formula that they stand for, on all its variables."""
        advice = extend(self._left, dict(columns), size, clock) if self.hidden else {}
        models = Assignments(size, advice | columns)
        if not self._changes:
            return models
        # From anything but a model, the way back could end in another one than is due, and bias the samples.
        if not models.satisfy(self._left, clock):
            raise Error("internal error: an assignment is no model of the preprocessed formula")
        for rule, pivot, clause in reversed(self._changes):
            if rule == "rat_erasure":
                clock.tick()
                models.put(pivot, models[pivot] | models.falsifying(clause))
        return models
