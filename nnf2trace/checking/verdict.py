"""What a checker is asked, and what it has to say of a proof that it accepts."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.dags.dag import Dag

if TYPE_CHECKING:
    from nnf2trace.checking.extraction import Step
    from nnf2trace.checking.native._check import Program


class Options(NamedTuple):
    strict: bool = True  # claims of 0 must follow by their rule
    jobs: int = 1
    keep_dag: bool = False  # `Verdict.dag` will be called


# A step of mice+ that changes which variables are shown, or which the models are: its rule, and then the literal
# that it hides or shows, with the one that it equals if any; or else its pivot, with the clause that it erases.
Change = tuple[str, int, Sequence[int]]


class Verdict(NamedTuple):
    lower: int
    upper: int
    dag: Callable[[], Dag]  # builds the DAG of the models that the proof shows
    # For an interval, of those that it does not rule out. None if a relaxation gave the upper bound.
    upper_dag: Callable[[], Dag] | None = None
    claims: "tuple[Any, Callable[[Any], Step[Any]]] | None" = None  # standard MICE: the root, and each step
    reproved: int = 0  # claims of 0 that did not follow by their rule, but were refuted
    weighted: tuple[Value, Value] | None = None  # the weighted bounds, if the checker has them already
    # With `keep_dag`, the fast mice+ checker's gates for the first root branch. After a relaxation, the bounds may
    # meet though the gates have unknown parts.
    programs: "Sequence[Program] | None" = None
    changes: Sequence[Change] = ()  # before that branch
    left: Sequence[Sequence[int]] = ()  # if there are changes, the clauses that the branch is about
