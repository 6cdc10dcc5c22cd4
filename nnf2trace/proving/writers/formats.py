"""All that a walk can write, and what each format can state. To add a proof format, add it here."""

from collections.abc import Callable
from enum import Flag, auto
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from nnf2trace.proving.writers.writer import Writer


class Can(Flag):
    NOTHING = 0
    SHARE_BY_CONTENT = auto()  # components that read the same may share a proof
    KEEP_LEMMAS = auto()  # a lemma serves the whole walk
    FORGET = auto()  # it and its checker drop what the walk has done with
    KERNELS = auto()
    BOUNDS = auto()
    PREPROCESS = auto()
    PROJECT = auto()
    DROP_BLOCKED = auto()  # under projection, a branch may drop its blocked clauses


class Format(NamedTuple):
    name: str
    writer: "Callable[[], type[Writer]]"  # loads it, so that a command starts without the others
    can: Can = Can.NOTHING


def _mice() -> "type[Writer]":
    from nnf2trace.proving.writers.mice import Mice

    return Mice


def _mice_plus() -> "type[Writer]":
    from nnf2trace.proving.writers.mice_plus import MicePlus

    return MicePlus


def _section() -> "type[Writer]":
    from nnf2trace.proving.writers.mice_plus import Section

    return Section


def _cpog() -> "type[Writer]":
    from nnf2trace.proving.writers.cpog import Cpog

    return Cpog


def _scpog() -> "type[Writer]":
    from nnf2trace.proving.writers.cpog import Scpog

    return Scpog


def _dag() -> "type[Writer]":
    from nnf2trace.proving.writers.dag import DagWriter

    return DagWriter


def _proved_dag() -> "type[Writer]":
    from nnf2trace.proving.writers.dag import ProvedDagWriter

    return ProvedDagWriter


def _nothing() -> "type[Writer]":
    from nnf2trace.proving.writers.writer import Writer

    return Writer


_ANY_WALK = Can.SHARE_BY_CONTENT | Can.KEEP_LEMMAS | Can.FORGET | Can.PROJECT | Can.DROP_BLOCKED

MICE = Format("mice", _mice)
MICE_PLUS = Format("mice+", _mice_plus, _ANY_WALK | Can.KERNELS | Can.BOUNDS | Can.PREPROCESS)
PROOFS = {
    format.name: format
    for format in [
        MICE,
        MICE_PLUS,
        Format("cpog", _cpog),
        Format("scpog", _scpog, Can.PROJECT),
    ]
}
DAGS = {
    format.name: format
    for format in [
        Format("d4", _dag, _ANY_WALK | Can.PREPROCESS),
        Format("c2d", _dag, _ANY_WALK | Can.PREPROCESS),
        Format("ccdd", _dag, _ANY_WALK | Can.PREPROCESS | Can.KERNELS),
    ]
}
PROVED_DAGS = {name: format._replace(writer=_proved_dag) for name, format in DAGS.items()}
RELAXATION = MICE_PLUS._replace(writer=_section)  # the second walk of a trace
NO_PROOF = Format("no proof", _nothing, MICE_PLUS.can)
