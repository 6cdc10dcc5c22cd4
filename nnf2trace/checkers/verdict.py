"""What a checker has to say of a proof that it accepts."""

from collections.abc import Callable
from typing import Any, NamedTuple

from nnf2trace.checkers.extraction import Step
from nnf2trace.model.dag import Dag


class Verdict(NamedTuple):
    lower: int
    upper: int
    dag: Callable[[], Dag]  # builds the DAG of the models that the proof shows
    upper_dag: Callable[[], Dag] | None = None  # for an interval, of those that it does not rule out
    claims: tuple[Any, Callable[[Any], Step[Any]]] | None = (
        None  # standard MICE: the root, and how each follows
    )
    reproved: int = 0  # claims of 0 that did not follow by their rule, but were refuted
