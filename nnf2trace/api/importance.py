from dataclasses import replace
from fractions import Fraction

from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.formulas import FormulaLike, Hours, read_formula
from nnf2trace.api.queries import proofs, searching
from nnf2trace.checking.queries.marginals import marginals
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.importance import Importance, factors, ranked
from nnf2trace.core.numbers import real
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.results import Marginals
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter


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
    if not (tree.origin and tree.origin.top) or tree.is_complex or tree.is_projected:
        raise InputError("`importance` takes a fault tree, and this is none; try `marginals`", tree.file)
    chances = _chances(tree, asked(tree, assume).assumed)
    certain = {x if p else -x for x, p in chances.items() if p in (0, 1)}
    uncertain = [x for x, p in chances.items() if 0 < p < 1]
    weights = {sign * x: chances[x] if sign > 0 else 1 - chances[x] for x in uncertain for sign in (1, -1)}
    options = searching(memory, preprocess=preprocess)

    def proved(literals: set[int], wanted: list[int]) -> Marginals:
        """With the certain events as the `literals` have them."""
        question = Question(replace(tree, weights=weights), tuple(sorted(literals)), Survives.MODELS)
        with proofs(question, None, None, options, clock, wanted) as found:
            return marginals(found, wanted, clock)

    joint = proved(certain, uncertain)
    total, by_name = _fraction(joint.lower), {}
    for x, p in chances.items():
        clock.tick()
        if 0 < p < 1:
            both = _fraction(joint.marginals[x])
            failed, working = both / p, (total - both) / (1 - p)
        else:  # the states in which it is otherwise weigh nothing, so they need a proof of their own
            otherwise = _fraction(proved(certain ^ {x, -x}, []).lower)
            failed, working = (total, otherwise) if p else (otherwise, total)
        by_name[tree.names[x]] = factors(p, failed, working)
    return Importance(
        lower=total,
        upper=total,
        verified=joint.verified,
        weighted=True,
        satisfiable=joint.satisfiable or None,  # only the states that weigh something were looked at
        top=tree.origin.top,
        importance=ranked(by_name),
    )


def _fraction(x: Value) -> Fraction:
    return Fraction(real(x))


def _chances(tree: Formula, assumed: Literals) -> dict[int, Fraction]:
    """The probability of each basic event."""
    weights = tree.weights or {}
    chances = {x: _fraction(weights.get(x, 1)) for x in tree.answered_variables()}
    if any(not 0 <= p <= 1 or p + weights.get(-x, 1) != 1 for x, p in chances.items()):
        raise InputError("`importance` needs the weights of each basic event to be probabilities", tree.file)
    if clash := next((x for x in assumed if -x in assumed), None):
        raise InputError(f"--assume sets {tree.names[abs(clash)]!a} both ways", tree.file)
    return chances | {abs(literal): Fraction(literal > 0) for literal in assumed}
