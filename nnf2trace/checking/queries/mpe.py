"""A most probable explanation: evaluate with a maximum for each sum, and follow the operands that attain it."""

from nnf2trace.checking.queries.descent import descend
from nnf2trace.checking.queries.models import Models
from nnf2trace.checking.queries.steps import Extend
from nnf2trace.core import numbers
from nnf2trace.core.errors import Error
from nnf2trace.core.formula import Formula
from nnf2trace.core.results import Explanation, naming
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import IntegerWeights, require_order


def require_comparable(formula: Formula) -> None:
    reason = "a heaviest model need then not consist of heaviest parts; --unweighted ignores the weights"
    require_order(formula, reason, "comparisons")


def mpe(models: Models, extend: Extend, clock: Clock) -> Explanation:
    formula = models.formula
    require_comparable(formula)
    with clock.stage("weighing"):
        count = models.count(clock)
        if not models.exist:
            return Explanation(**vars(count), assignment=None, weight=None, names={})
        # No operand is false, so this ends in a model even if all weigh 0.
        heaviest = models.values(clock, heaviest=True)
        columns = dict.fromkeys(models.steps.shown, 0)
        descend(
            models.circuit, columns, 1, lambda _, first, second: heaviest[first] >= heaviest[second], clock
        )
        model = models.of_formula(columns, 1, extend, clock)
        assignment = tuple([x if model[x] else -x for x in formula.shown_variables()])
        weight = numbers.real(models.unscaled(heaviest[models.circuit.root], 0))
        weights = IntegerWeights.shown_in(formula)
        if weight != numbers.ratio(weights.product(assignment), weights.denominator):
            raise Error("internal error: the heaviest model does not have the circuit's greatest weight")
    return Explanation(
        **vars(count),
        **naming(formula, formula.answered_variables()),
        assignment=formula.without_auxiliary(assignment),
        weight=weight,
    )
