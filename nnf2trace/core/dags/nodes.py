"""A DAG's nodes as objects."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from nnf2trace.core.formula import Literals

Arc = tuple[Literals, int]  # literals that hold along it, and the child's name
Equivalence = tuple[int, int]  # (x, l): the variable of literal l is replaced, as x <-> l


class Kind(Enum):
    DECISION = "decision"  # a disjunction of its arcs; false if it has none
    DECOMPOSED = "decomposed"  # a conjunction of its literals and arcs; true if it has none
    KERNELIZED = "kernelized"  # a conjunction of its one arc, the core, and its equivalences
    COMPLEMENT = "complement"  # the negation of its one arc; only the graphs of CRAT proofs have it
    KNOWN = "known"  # a leaf of which only the count is given
    UNKNOWN = "unknown"  # a leaf that nobody has explored


@dataclass(slots=True)
class Node:
    """Its kind says which of the other fields it uses."""

    kind: Kind
    arcs: Sequence[Arc] = ()
    line: int | None = None
    literals: Literals = ()
    equivalences: Sequence[Equivalence] = ()
    share: Fraction | None = None  # of all assignments, a known leaf's models; None if only weighed
    sampling: "Sampling | None" = None


class Sampling(NamedTuple):
    """How a decision of a partial CCDD was sampled."""

    probability: Fraction  # of the high arc
    low: int  # the frequencies of both arcs
    high: int


def in_pairs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    """A kernel's equivalences, or their reasons, from a flat list of them."""
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def equivalences_in(literals: Sequence[int]) -> list[Equivalence]:
    """As `in_pairs`, with each representative made positive."""
    return [(x, literal) if x > 0 else (-x, -literal) for x, literal in in_pairs(literals)]


def opposed(these: Literals, those: Literals) -> int:
    """One of these literals whose negation is among those, or 0."""
    if these and those and these[0] == -those[0]:
        return these[0]
    others = set(those)
    return next((literal for literal in these if -literal in others), 0)
