"""How a job's time and memory are shared out. The searches' efforts are in strategies.py."""

import math
from typing import NamedTuple

from nnf2trace.core.runtime.deadline import Allowance, Deadline
from nnf2trace.proving.strategies import EFFORT_PER_SECOND

DEFAULT_GIGABYTES = 4
DEFAULT_MEMORY = DEFAULT_GIGABYTES * 2**30

# Shares of the memory.
CACHE_SHARE, LEMMAS_SHARE = 0.6, 0.06  # each covers the checker's copy too
HELD_SHARE = 0.1  # for a proof that is held back, since another search may yet win
NODES_SHARE = 0.1  # for the table by which a DAG's writer finds equal nodes
UNFORGETTING_SHARE = 0.6  # for writing a format whose checker holds the whole proof, and needs the rest
RELAXATION_MEMORY_SHARE = 0.1  # the first walk still has its own


class Closing(NamedTuple):
    """The end of a timeout. A search that has not finished by then closes its proof as one of bounds."""

    share: float  # of the time that is left when the search begins
    relaxing: float  # the share of that which relaxation gets, to lower the upper bound
    most_seconds: float = 30  # closing a proof takes as long after an hour as after a minute

    def deadline(self, whole: Deadline, stop: float) -> Deadline:
        """The deadline for such a proof. Closing and checking it may run late, up to `stop`."""
        if not whole.is_set:
            return whole
        seconds = min(self.share * whole.until_due, self.most_seconds)
        return whole.until(stop, whole.due - seconds, Allowance(seconds=self.relaxing * seconds))


# The time that relaxation gets, in each kind of job.
CERTIFYING = Closing(share=0.15, relaxing=0.85)
CERTIFYING_FORMALLY = Closing(share=0.75, relaxing=0.04, most_seconds=math.inf)  # that checker is slow
PROVING_AN_ESTIMATE = Closing(share=0.25, relaxing=0.85)
RELAXING_BETWEEN_SAMPLES = 0.1  # of the estimator's other efforts
SEEKING_A_RELAXATION = 0.7  # of a proof's time for relaxation; in the rest, it counts the best one again


def relaxing_seconds(allowance: Allowance, deadline: Deadline) -> float:
    """A walk may wind up late, and the relaxation must still be checked. Cubes share their job's allowance."""
    return min(allowance.seconds, deadline.until_due, deadline.left / 2)


DIVING_VARIABLES = 300  # a search of fewer gets round to most of its parts


def diving_seconds(deadline: Deadline, clauses: int) -> float:
    """Before a search of that many clauses winds up."""
    left = max(0, deadline.wind_up - deadline.elapsed)
    return min(0.8 * left, 1 + 0.03 * left + 3e-5 * clauses)


def cheap_effort(diving_seconds: float) -> int:
    """A dive counts a part to its end if that takes at most a two-hundredth of its time."""
    return int(diving_seconds * EFFORT_PER_SECOND / 200)


# Other shares of the timeout.
FIRST_TRY = 0.8  # for a format that cannot state bounds, before mice+ takes over
SCOUTING = 0.4  # for the search that prepares cubes
REHEARSAL = 0.3  # of a walk along a BDD
COMPILING_FOR_A_TEST = 0.5  # of a DAG that cannot be followed, if the rest can go to proving bounds
WITNESS_WITHOUT_A_TEST = 0.05
SAMPLING_BEFORE_A_PROOF = 0.4
SAVING_A_RUN = 0.04
PREPROCESSING_AN_ESTIMATE = 0.6  # of the time for sampling, at most
