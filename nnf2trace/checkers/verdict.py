"""What a checker has to say of a proof that it accepts."""

from collections.abc import Callable
from dataclasses import dataclass

from nnf2trace.model.dag import Dag


@dataclass(frozen=True)
class Verdict:
    lower: int
    upper: int
    dag: Callable[[], Dag]  # builds the DAG that the proof shows to be the formula's
    reproved: int = 0  # claims of 0 that did not follow by their rule, but were refuted
