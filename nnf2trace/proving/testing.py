"""A circuit that a walk cannot follow is held against a twin, which a search compiles.

If their polynomials agree, the circuit has the twin's models and counts each once. The proof then follows the twin.
"""

from contextlib import suppress

from nnf2trace.core.dags.dag import Dag, as_seen_by
from nnf2trace.core.dags.equivalence import disagreement, narrowed
from nnf2trace.core.dags.normal_form import normalise
from nnf2trace.core.dags.polynomial import Points, Polynomial
from nnf2trace.core.errors import Error, OutOfTime, WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.native._form import NormalForm
from nnf2trace.core.question import Question, Survives
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.witnesses import GAVE_UP, LOST, added, completed, witnessed
from nnf2trace.proving import budgets
from nnf2trace.proving.native._search import Outcome
from nnf2trace.proving.plan import Options, Purpose, planned
from nnf2trace.proving.prover import compiled
from nnf2trace.proving.search.replay import refuse_hidden
from nnf2trace.proving.search.walk import UNLIMITED, at_root

_NARROWING_SECONDS = 60.0  # a few evaluations for each variable, at worst


def tested(
    dag: Dag, form: NormalForm, formula: Formula, options: Options, clock: Clock, *, may_give_up: bool
) -> Dag | None:
    """The twin, or None if it has given up. Raises WrongDag unless the two agree."""
    clock.report.say("the proof cannot follow the DAG, so a search compiles a circuit to test it against")
    own, points = Polynomial(dag, form, formula.variables, clock), Points(dag)
    refuse_hidden(points.variables, dag, formula)
    seen = as_seen_by(dag, formula)
    _try_a_model(own, points, seen, clock)
    share = budgets.COMPILING_FOR_A_TEST if may_give_up else 1
    compiling = options._replace(purpose=Purpose.COMPILE, format="d4", formal=False)
    try:
        plan = planned(Question(formula, survives=Survives.VARIABLES), None, compiling)
        twin = compiled(plan, clock.for_at_most(share * clock.deadline.left))
    except OutOfTime as late:
        if not may_give_up:
            late.message += " (the DAG was not judged)"
            raise
        _try_python_sat(dag, formula, clock.for_at_most(budgets.WITNESS_WITHOUT_A_TEST * clock.deadline.due))
        return None
    with clock.stage("testing"):
        twin = twin.for_a_walk(normalise(twin, formula.variables, clock), is_twin=True)
        _compare(dag, form, twin, seen, clock)
    return twin


def _try_a_model(own: Polynomial, points: Points, formula: Formula, clock: Clock) -> None:
    """The DAG of another formula is mostly told by any of its models, however long a search would take."""
    if formula.shown is None and own.at(next(iter(points))):
        assignment = completed(own.model([]), formula.shown_variables())
        if not formula.satisfied_by(assignment):
            raise _fault(own.dag, assignment, formula, clock)


def _try_python_sat(dag: Dag, formula: Formula, clock: Clock) -> None:
    from nnf2trace.core.dags.difference import difference

    with suppress(OutOfTime):
        if found := difference(dag, formula, clock):
            raise dag.fault(dag.root, *witnessed(*found, formula))


def _compare(dag: Dag, form: NormalForm, twin: Dag, formula: Formula, clock: Clock) -> None:
    def pair(clock: Clock) -> tuple[Polynomial, Polynomial]:
        assert twin.form
        n = formula.variables
        return Polynomial(dag, form, n, clock), Polynomial(twin, twin.form, n, clock)

    ignored = formula.hidden_variables()  # the twin has none but an encoder's
    if (point := disagreement(*pair(clock), Points(dag, twin, ignored=ignored))) is None:
        return
    try:
        literals = narrowed(*pair(clock.for_at_most(_NARROWING_SECONDS)), point)
        fault = _fault(dag, completed(literals, formula.shown_variables()), formula, clock.overtime())
    except OutOfTime:
        fault = dag.fault(dag.root, f"the DAG lacks a model, adds one or counts one twice; {GAVE_UP}")
    raise fault


def _fault(dag: Dag, assignment: list[int], formula: Formula, clock: Clock) -> WrongDag:
    """What the assignment shows, by evaluating the DAG and the formula on it. Nothing rests on the twin."""
    from nnf2trace.core.dags.determinism import twice
    from nnf2trace.core.dags.gates import values

    in_dag, in_formula = values(dag, assignment, clock)[-1], _extends(assignment, formula, clock)
    if in_dag != in_formula:
        cause = added(formula, assignment) if in_dag else LOST
        return dag.fault(dag.root, *witnessed(cause, assignment, formula))
    if fault := twice(dag, assignment, formula, clock):
        return fault
    raise Error("internal error: the search has compiled a wrong circuit of the formula")


def _extends(assignment: list[int], formula: Formula, clock: Clock) -> bool:
    if not formula.is_projected:
        return formula.satisfied_by(assignment)
    space, solver = at_root(formula, clock)
    return solver.derive([-x for x in assignment], space.whole, UNLIMITED) is Outcome.SATISFIABLE
