"""The one DAG type behind every compiler's format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import cached_property
from importlib import import_module
from itertools import chain
from typing import NamedTuple

from nnf2trace.model.formula import Literals
from nnf2trace.runtime.errors import WrongDag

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
    kind: Kind
    arcs: Sequence[Arc] = ()
    line: int | None = None
    literals: Literals = ()
    equivalences: Sequence[Equivalence] = ()
    share: Fraction | None = (
        None  # a known leaf's models, as a share of all assignments; None if only weighed
    )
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

    @property
    def largest_variable(self) -> int:
        groups: list[Sequence[int]] = []
        for node in self.nodes.values():
            groups += [node.literals, *node.equivalences, *[literals for literals, _ in node.arcs]]
        return max(map(abs, chain.from_iterable(groups)), default=0)

    def _repr_mimebundle_(self, **_: object) -> object:
        """For Jupyter. By way of the public function, so that the model does not depend on drawing."""
        return import_module("nnf2trace").dot(self)._repr_mimebundle_()

    def fault(self, name: int, message: str, assignment: Iterable[int] | None = None) -> WrongDag:
        error = WrongDag(f"node {name}: {message}", self.file, self.nodes[name].line)
        error.node = name
        error.assignment = None if assignment is None else tuple(assignment)
        return error


def opposed(these: Literals, those: Literals) -> int:
    """One of these literals whose negation is among those, or 0."""
    if these and those and these[0] == -those[0]:
        return these[0]
    others = set(those)
    return next((literal for literal in these if -literal in others), 0)
