"""What a short search of the whole formula learns, so that the search of each cube need not: its steps and its order.

A cube's literals are the formula's last clauses, and a proof numbers its own clauses on from there. So the steps are
numbered as if after the longest cube, and under a shorter one some idle lemmas fill the gap.
"""

import re
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from nnf2trace.core.formula import Formula, Literals
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.strategies import Steering
from nnf2trace.proving.writers.writer import Subject

LONGEST_CUBE = 200
_HIDING = re.compile(rb"^h (\d+)", re.MULTILINE)


def _gap(clauses: int, cube: Literals) -> bytes:
    return b"".join(b"l %d 1 -1 0 0\n" % (clauses + 1 + place) for place in range(len(cube), LONGEST_CUBE))


def with_room(formula: Formula) -> Reduction:
    """For steps to come after."""
    none = Reduction.none(formula)
    return replace(none, next_number=none.next_number + LONGEST_CUBE, steps=[_gap(len(formula.clauses), ())])


class HeadStart(NamedTuple):
    reduction: Reduction | None
    steering: Steering


class Scouting:
    """The outcome of that search, whose steps came after `with_room`."""

    def __init__(self, subject: Subject, steering: Steering) -> None:
        self._reduction, self._given = subject.reduction, subject.plan.formula
        self.formula, self.steering = subject.formula, steering
        # A step may rest on flipping a hidden variable, which a cube of that variable would forbid.
        self.cuttable = frozenset(self._given.shown_variables())
        if self._reduction:
            left = map(abs, chain.from_iterable(clause for clause in self.formula.clauses if len(clause) > 1))
            hidden = map(int, _HIDING.findall(b"".join(self._reduction.steps)))
            self.cuttable = self.cuttable.intersection(x for x in left if self.formula.shows(x)).difference(
                hidden
            )

    def head_start(self, cube: Literals) -> HeadStart | None:
        """None if the steps may not hold under the cube, as under one that an earlier run has cut."""
        reduction, clauses = self._reduction, len(self._given.clauses)
        if reduction is None:
            return HeadStart(None, self.steering)
        if len(cube) > LONGEST_CUBE or not self.cuttable.issuperset(map(abs, cube)):
            return None
        under = replace(
            reduction,
            formula=reduction.formula.under(cube),
            numbers=[*reduction.numbers, *range(clauses + 1, clauses + 1 + len(cube))],
            steps=[_gap(clauses, cube), *reduction.steps[1:]],
        )
        return HeadStart(under, self.steering)
