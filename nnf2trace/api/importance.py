from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.certify import certify
from nnf2trace.api.formulas import FormulaLike, Hours, read_formula
from nnf2trace.api.marginals import marginals
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError, OutOfTime
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.importance import Importance, factors, ranked
from nnf2trace.core.numbers import real
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter

C = TypeVar("C", bound=Count)


@checked
def importance(
    formula: FormulaLike,
    *,
    assume: Assumed | None = None,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    preprocess: bool = True,
    memory: int | str | None = None,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Importance:
    """The importance factors of a fault tree's basic events, exactly and from checked proofs.

    `assume` sets events: it gives each the probability 1, or with a minus 0.
    """
    clock = Clock.start(timeout, progress, verbose)
    tree = read_formula(formula, clock=clock, top=top, mission_time=mission_time)
    if not (tree.origin and tree.origin.top) or tree.weights is None or tree.is_projected:
        raise InputError("`importance` takes a fault tree, and this is none; try `marginals`", tree.file)
    chances = _chances(tree, asked(tree, assume).assumed)
    certain = {x if p else -x for x, p in chances.items() if p in (0, 1)}
    uncertain = [x for x, p in chances.items() if 0 < p < 1]
    weights = {sign * x: chances[x] if sign > 0 else 1 - chances[x] for x in uncertain for sign in (1, -1)}

    def proved(query: Callable[..., C], literals: set[int], **more: Any) -> C:
        """With the certain events as the `literals` have them."""
        clock.tick()
        more |= {"progress": progress, "verbose": verbose, "preprocess": preprocess, "memory": memory}
        try:
            settled = replace(tree, weights=weights).under(tuple(sorted(literals)))
            found = query(settled, timeout=timeout and max(clock.deadline.left, 1e-3), **more)
        except OutOfTime:
            raise clock.deadline.missed() from None
        if found.count is None:
            raise clock.deadline.missed()
        return found

    joint = proved(marginals, certain, only=uncertain)
    total, found = _fraction(joint.lower), {}
    for x, p in chances.items():
        clock.tick()
        if 0 < p < 1:
            both = _fraction(joint.marginals[x])
            failed, working = both / p, (total - both) / (1 - p)
        else:  # the states in which it is otherwise weigh nothing, so they need a proof of their own
            otherwise = _fraction(proved(certify, certain ^ {x, -x}).lower)
            failed, working = (total, otherwise) if p else (otherwise, total)
        found[tree.names[x]] = factors(p, failed, working)
    return Importance(
        lower=total,
        upper=total,
        verified=joint.verified,
        weighted=True,
        satisfiable=joint.satisfiable,
        top=tree.origin.top,
        importance=ranked(found),
    )


def _fraction(x: Value) -> Fraction:
    return Fraction(real(x))


def _chances(tree: Formula, assumed: Literals) -> dict[int, Fraction]:
    """The probability of each basic event."""
    assert tree.weights is not None
    chances = {x: _fraction(tree.weights[x]) for x in tree.answered_variables()}
    if clash := next((x for x in assumed if -x in assumed), None):
        raise InputError(f"--assume sets {tree.names[abs(clash)]!a} both ways", tree.file)
    return chances | {abs(literal): Fraction(literal > 0) for literal in assumed}
