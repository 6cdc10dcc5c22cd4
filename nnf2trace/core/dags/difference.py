"""An assignment on which a formula and any circuit differ. python-sat proposes it, and both are then evaluated."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from nnf2trace.core.dags.dag import Dag, as_seen_by
from nnf2trace.core.dags.gates import Encoded, values
from nnf2trace.core.dags.oracle import Oracle, consulted
from nnf2trace.core.errors import Error, OutOfTime, WrongDag
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.witnesses import GAVE_UP, LOST, added, witnessed

SECONDS = 10.0  # the DAG is refuted already, so its user should not wait long


class Difference(NamedTuple):
    cause: str
    assignment: list[int]


def with_witness(fault: WrongDag, dag: Dag, formula: Formula, clock: Clock) -> WrongDag:
    """Adds a witness to a certain fault, or else why there is none."""
    if dag.steps:
        fault.message += (
            "; the DAG is of a preprocessed formula, so no assignment of this one shows the fault"
        )
        return fault
    try:
        found = difference(dag, formula, clock.for_at_most(SECONDS))
    except (OutOfTime, MemoryError):
        fault.message += f"; {GAVE_UP}"
        return fault
    if found:
        cause, assignment = witnessed(*found, formula)
        fault.message += f"; {cause}"
        fault.assignment = tuple(assignment)
    elif dag.partial:
        fault.message += "; no assignment shows a fault, since the leaves do not say which their models are"
    else:
        fault.message += "; the DAG has exactly the formula's models, but a count from it may be wrong"
    return fault


def difference(dag: Dag, formula: Formula, clock: Clock) -> Difference | None:
    """None if there is none. Of a partial DAG, it is one whatever its leaves stand for."""
    with clock.stage("seeking a witness"), consulted(clock) as oracle:
        miter = _Miter(dag, formula, oracle, clock)
        searches = [miter.lost(), miter.added()]
        while searches:
            search = searches.pop(0)
            try:
                if found := next(search):
                    return found
                searches.append(search)
            except StopIteration:
                pass
    return None


class _Miter:
    """Its two searches yield None while they work, and end with nothing more if they find nothing."""

    def __init__(self, dag: Dag, formula: Formula, oracle: Oracle, clock: Clock) -> None:
        used = set(map(abs, chain(dag.flat.literals, dag.flat.own)))
        hidden = used & formula.hidden_variables()
        if hidden and not dag.partial:  # it was compiled without the projection
            formula, hidden = replace(formula, shown=None), set()
        formula = as_seen_by(dag, formula)
        self.dag, self.formula, self.oracle, self.clock = dag, formula, oracle, clock
        self.ignored = hidden  # a saved run lists them where they are implied
        self.strays = sorted(x for x in used if x > formula.variables)
        self.compared = [*formula.shown_variables(), *self.strays]
        self.leaf, self.is_model = oracle.fresh(), oracle.fresh()
        self.root = Encoded(dag, oracle, clock, self.leaf, hidden).root
        for clause in formula.clauses:
            clock.tick()
            oracle.add([-self.is_model, *map(oracle.input, clause)])

    def lost(self) -> Iterator[Difference | None]:
        if (yield from self.oracle.solving([self.is_model, self.leaf, -self.root])):
            model = self.oracle.model(range(1, self.formula.variables + 1))
            assignment = self.oracle.model(self.compared)
            _confirm(self.formula.satisfied_by(model) and not self._holds(assignment, leaf=True))
            yield Difference(LOST, assignment)

    def added(self) -> Iterator[Difference | None]:
        """Clause by clause, since propagation alone shows that a decomposable circuit implies one.

        Under projection, each model of the formula that turns up rules out all that share its hidden part.
        """
        oracle, formula = self.oracle, self.formula
        is_open = oracle.fresh()
        hidden = (yield from self._hidden_part([])) if formula.is_projected else set()
        for clause in [[]] if hidden is None else self._clauses_under(hidden):
            denied = [-oracle.input(x) for x in clause]
            while (yield from oracle.solving([is_open, -self.is_model, -self.leaf, *denied, self.root])):
                assignment = oracle.model(self.compared)
                other = (yield from self._hidden_part(assignment)) if formula.is_projected else None
                if other is None:
                    _confirm(formula.is_projected or not formula.satisfied_by(assignment))
                    _confirm(self._holds(assignment, leaf=False))
                    yield Difference(added(formula, assignment), assignment)
                    return
                broken = [
                    oracle.conjunction([-oracle.input(x) for x in c]) for c in self._clauses_under(other)
                ]
                oracle.add([-is_open, *broken])
                yield None

    def _hidden_part(self, assignment: list[int]) -> Generator[None, None, set[int] | None]:
        """Of a model of the formula that agrees with some shown literals, if there is one."""
        oracle = self.oracle
        fixed = [oracle.inputs[x] for x in assignment if x in oracle.inputs]
        if (yield from oracle.solving([self.is_model, *fixed])):
            return set(oracle.model(self.formula.hidden_variables()))
        return None

    def _clauses_under(self, hidden: set[int]) -> Iterator[list[int]]:
        for clause in filter(hidden.isdisjoint, self.formula.clauses):
            self.clock.tick()
            yield [x for x in clause if -x not in hidden]

    def _holds(self, assignment: list[int], *, leaf: bool) -> bool:
        return values(self.dag, assignment, self.clock, leaf=leaf, ignored=self.ignored)[-1]


def _confirm(is_so: bool) -> None:
    if not is_so:
        raise Error("internal error: python-sat proposed a witness that is none")
