"""How much each basic event of a fault tree matters to its top event."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TypedDict

from nnf2trace.core.count import Count

Factor = Fraction | float | None  # math.inf for a positive number over 0, and None for 0 over 0


class Factors(TypedDict):
    birnbaum: Fraction
    criticality: Factor
    diagnosis: Factor
    raw: Factor  # risk achievement worth
    rrw: Factor  # risk reduction worth


@dataclass(frozen=True, kw_only=True, repr=False)
class Importance(Count):
    """The count is the top event's probability. `importance` is by basic event, the most critical first."""

    importance: dict[str, Factors]


def _ratio(x: Fraction, y: Fraction) -> Factor:
    return x / y if y else math.inf if x else None


def factors(p: Fraction, failed: Fraction, working: Fraction) -> Factors:
    """Of an event of probability p, from the top event's probability if it occurs, and if it does not."""
    top = p * failed + (1 - p) * working
    birnbaum = failed - working
    return Factors(
        birnbaum=birnbaum,
        criticality=_ratio(p * birnbaum, top),
        diagnosis=_ratio(p * failed, top),
        raw=_ratio(failed, top),
        rrw=_ratio(top, working),
    )


def ranked(importance: dict[str, Factors]) -> dict[str, Factors]:
    """By criticality, then by Birnbaum's factor, and else as they are."""
    return dict(
        sorted(importance.items(), key=lambda item: (-(item[1]["criticality"] or 0), -item[1]["birnbaum"]))
    )
