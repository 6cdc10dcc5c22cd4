"""A walk, as a picture needs it: branches and parts in turn, each with bounds over its own variables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from nnf2trace.core.dags.nodes import Equivalence
from nnf2trace.drawing.steps import Summary
from nnf2trace.drawing.words import Bounds


class Role(Enum):
    DECISION = auto()
    KERNEL = auto()
    NESTED = auto()  # a conjunction within a conjunction, which is its one branch
    UNKNOWN = auto()
    KNOWN = auto()
    WEIGHED = auto()  # known by its weight alone
    WITNESSED = auto()  # unknown, but for one model
    HIDDEN = auto()  # it has a model, and no shown variable


@dataclass(slots=True, eq=False)
class Branch:
    place: str  # in the file
    models: Bounds = (0, 0)  # of its parts together, without its literals and free variables
    literals: Sequence[int] = ()  # a decision's too
    parts: Sequence["Part"] = ()
    free: int = 0  # shown variables that are known to be free
    is_false: bool = False
    weight: Bounds | None = None  # of its parts together
    pivots: Sequence[int] = ()  # of the blocked clauses that it drops
    samples: int | None = None
    probability: Fraction | None = None


@dataclass(slots=True, eq=False)
class Part:
    role: Role
    place: str
    models: Bounds
    branches: Callable[[], Sequence[Branch]] = tuple  # the same ones each time
    equivalences: Sequence[Equivalence] = ()
    witness: Sequence[int] = ()
    weight: Bounds | None = None
    share: Fraction | None = None  # of a known leaf's assignments that are models

    @property
    def is_leaf(self) -> bool:
        return self.role not in (Role.DECISION, Role.KERNEL, Role.NESTED)


@dataclass(eq=False)
class Root:
    branch: Branch
    models: Bounds
    variables: int  # how many are shown
    is_hidden: Callable[[int], bool]
    steps: Summary
    weight: Bounds | None = None
    is_relaxation: bool = False
