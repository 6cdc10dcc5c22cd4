"""The reduction that saved steps lead to. A saved run has its steps since releases preprocess differently."""

from dataclasses import replace

from nnf2trace.checking.fast.mice_plus import Checker
from nnf2trace.core.dags.dag import Dag, Steps
from nnf2trace.core.errors import InputError, WrongProof
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.grammar import grammar
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.weights import Fold, FoldedWeights

_LINES_PER_TICK = 4096


def replayed(formula: Formula, dag: Dag, clock: Clock) -> Reduction:
    """What a DAG with steps is of. Raises InputError unless they hold for this formula and its weights."""
    steps, file = dag.steps, dag.file
    assert steps
    with clock.stage("checking the saved steps"):
        _check(formula, steps, file, clock)
    clauses: dict[int, Literals] = dict(enumerate(formula.clauses, 1))
    shown = set(formula.shown_variables())
    folds: list[Fold] = []
    last = len(clauses)
    for rule, line, *values in grammar("mice_plus").scan(steps.text, steps.line, file or ""):
        if line % _LINES_PER_TICK == 0:
            clock.tick()
        match rule, values:
            case "erasure" | "rat_erasure", [number, *_]:
                del clauses[number]
            case "addition", [last, literals, _]:
                clauses[last] = literals
            case "rat_addition", [last, pivot, literals, _]:
                clauses[last] = (pivot, *literals)
            case "lemma" | "mirror" | "link", [last, *_]:
                pass
            case "hide" | "hide_unit", [literal, _]:
                shown.remove(abs(literal))
                folds.append((0, literal))
            case "hide_equivalent", [heir, literal, *_]:
                shown.remove(abs(literal))
                folds.append((heir, literal))
            case "show", [x, _]:
                shown.add(x)
            case _ if rule != "forget_lemmas":
                raise InputError("this line of mice+ is no step", file, line)
    weights = FoldedWeights(formula)
    weights.fold(folds)
    replaced = (abs(literal) for node in dag.nodes.values() for _, literal in node.equivalences)
    if not weights.uneven().isdisjoint(replaced):
        raise InputError("the DAG's kernels are for other weights; use --unweighted", file)
    left = [tuple(sorted(set(clause), key=abs)) for clause in clauses.values()]
    pinned = {abs(clause[0]) for clause in left if len(clause) == 1}
    is_plain = len(shown | pinned) == formula.variables
    reduced = replace(
        formula, clauses=left, weights=weights.left, shown=None if is_plain else frozenset(shown)
    )
    if reduced.fingerprint(with_weights=False) != steps.fingerprint:
        raise InputError("the steps lead to another formula than the one that the DAG was saved for", file)
    return Reduction(reduced, weights.factor, list(clauses), last + 1, steps=[steps.text])


def _check(formula: Formula, steps: Steps, file: str | None, clock: Clock) -> None:
    checker = Checker(formula, file or "", clock)
    try:
        checker.feed(f"p mice+ 2 {formula.variables} {len(formula.clauses)}\n".encode(), 1)
        checker.feed(steps.text, steps.line)
    except WrongProof as fault:
        cause = (
            "for other weights; use --unweighted"
            if fault.condition == "H-3"
            else "damaged, or for another formula or other shown variables"
        )
        raise InputError(f"the steps are {cause} ({fault.message})", file, fault.line) from None
