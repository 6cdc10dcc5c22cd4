"""A fault tree or a feature model, with the options that a fault tree takes."""

from fractions import Fraction

from nnf2trace.api.arguments import refusal
from nnf2trace.api.formulas import Hours, refuse_tree_options
from nnf2trace.core.errors import InputError
from nnf2trace.formats.models import reading
from nnf2trace.formats.models.fault_tree import FaultTree
from nnf2trace.formats.rationals import parsed
from nnf2trace.formats.source import Source

_MOST_DIGITS = 400  # any float has fewer


def read_model(source: Source, top: str | None, mission_time: Hours | None) -> reading.Model:
    model = reading.read(source, top, None if mission_time is None else _hours(mission_time))
    if not isinstance(model, FaultTree):
        refuse_tree_options(top, mission_time)
    return model


def _hours(given: Hours) -> Fraction:
    """A float stands for the decimal that it prints as."""
    try:
        if (hours := parsed(str(given).strip(), _MOST_DIGITS)) >= 0:
            return hours
    except InputError:
        pass
    raise refusal("the mission time", "a number of hours", given)
