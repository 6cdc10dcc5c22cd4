"""A most probable explanation: evaluate with a maximum for each sum, and follow the operands that attain it."""

from nnf2trace.checking.queries.descent import descend
from nnf2trace.checking.queries.models import Models
from nnf2trace.core import numbers
from nnf2trace.core.formula import Formula
from nnf2trace.core.results import Explanation
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import require_order


def require_comparable(formula: Formula) -> None:
    reason = "a heaviest model need then not consist of heaviest parts; --unweighted ignores the weights"
    require_order(formula, reason, "comparisons")


def mpe(models: Models, clock: Clock) -> Explanation:
    require_comparable(models.formula)
    with clock.stage("weighing"):
        count = models.count(clock)
        if not models.exist:
            return Explanation(**vars(count), assignment=None, weight=None, names={})
        # No operand is false, so this ends in a model even if all weigh 0.
        heaviest = models.values(clock, heaviest=True)
        columns = dict.fromkeys(models.formula.shown_variables(), 0)
        descend(
            models.circuit, columns, 1, lambda _, first, second: heaviest[first] >= heaviest[second], clock
        )
    assignment = tuple([x if true else -x for x, true in columns.items()])
    return Explanation(
        **vars(count),
        assignment=models.formula.without_auxiliary(assignment),
        weight=numbers.real(models.unscaled(models.weights.product(assignment), 0)),
        names=models.names,
    )
