"""The one DAG type behind every compiler's format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from nnf2trace.model.errors import WrongDag
from nnf2trace.model.formula import Literals

Arc = tuple[Literals, int]  # literals that hold along it, and the child's name
Equivalence = tuple[int, int]  # (x, l): the variable of literal l is replaced, as x <-> l


class Kind(Enum):
    DECISION = "decision"  # a disjunction of its arcs; false if it has none
    DECOMPOSED = "decomposed"  # a conjunction of its literals and arcs; true if it has none
    KERNELIZED = "kernelized"  # a conjunction of its one arc, the core, and its equivalences
    KNOWN = "known"  # a leaf of which only the count is given
    UNKNOWN = "unknown"  # a leaf that nobody has explored


@dataclass(slots=True)
class Node:
    kind: Kind
    arcs: Sequence[Arc] = ()
    line: int | None = None
    literals: Literals = ()
    equivalences: Sequence[Equivalence] = ()
    share: Fraction | None = None  # a known leaf's models, as a share of all assignments
    sampling: "Sampling | None" = None


class Sampling(NamedTuple):
    """How a decision of a partial CCDD was sampled."""

    probability: Fraction  # of the high arc
    low: int  # the frequencies of both arcs
    high: int


@dataclass(frozen=True)
class Dag:
    """Nodes under the names that the file gave them. Children come first, and the root last.

    Nothing here says that the conjunctions decompose or the disjunctions decide: see dags/normal_form.py.
    """

    nodes: dict[int, Node] = field(repr=False)
    format: str
    variables: int | None = None  # as the file states; d4 does not
    file: str | None = None

    @property
    def root(self) -> int:
        return next(reversed(self.nodes))

    @cached_property
    def partial(self) -> bool:
        leaves = (Kind.KNOWN, Kind.UNKNOWN)
        return any(node.kind in leaves for node in self.nodes.values())

    @property
    def has_unknown(self) -> bool:
        return any(node.kind is Kind.UNKNOWN for node in self.nodes.values())

    def fault(self, name: int, message: str, assignment: Iterable[int] | None = None) -> WrongDag:
        error = WrongDag(f"node {name}: {message}", self.file, self.nodes[name].line)
        error.node = name
        error.assignment = None if assignment is None else tuple(assignment)
        return error
