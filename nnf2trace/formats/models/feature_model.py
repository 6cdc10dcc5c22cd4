"""A feature model, as both of its readers build it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from nnf2trace.core.formula import Formula, Origin
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.models.circuit import Circuit, Kind, Wire
from nnf2trace.formats.models.encoder import encoded
from nnf2trace.formats.models.regrouping import merge
from nnf2trace.formats.models.text import cited
from nnf2trace.formats.source import Source

ENCODING = "feature-model 1"


class Group(NamedTuple):
    """If their parent is selected, so are from `least` to `most` of the members."""

    members: list["Feature"]
    least: int
    most: int

    @staticmethod
    def named(kind: str, members: list["Feature"]) -> "Group":
        n = len(members)
        sizes = {"mandatory": (n, n), "optional": (0, n), "or": (1, n), "alternative": (1, 1)}
        return Group(members, *sizes[kind])


@dataclass(eq=False)
class Feature:
    name: str
    line: int
    is_abstract: bool = False
    groups: list[Group] = field(default_factory=list, repr=False)

    @property
    def children(self) -> list["Feature"]:
        return [member for group in self.groups for member in group.members]


class FeatureModel:
    """A reader makes the constraints' gates, in which it may mention features that come later, and then plants."""

    def __init__(self, source: Source) -> None:
        self.file = source.name
        self.circuit = Circuit()
        self.constraints: list[Wire] = []
        self.features: dict[str, Feature] = {}  # from the root, depth first
        self._source = source
        self._wires: dict[str, Wire] = {}
        self._first_lines: dict[str, int] = {}
        self._tree: list[Wire] = []  # what the tree demands

    def wire(self, name: str, line: int) -> Wire:
        if (wire := self._wires.get(name)) is None:
            self._wires[name] = wire = self.circuit.add(Kind.INPUT)
            self.circuit.names[wire], self._first_lines[name] = name, line
        return wire

    def plant(self, root: Feature) -> None:
        self._tree.append(self.wire(root.name, root.line))
        waiting = [root]
        while waiting:
            self._source.clock.tick()
            feature = waiting.pop()
            if (other := self.features.setdefault(feature.name, feature)) is not feature:
                repeated = f"there is a feature {cited(feature.name)} on line {other.line} already"
                raise self._source.error(repeated, feature.line)
            for group in feature.groups:
                self._relate(self.wire(feature.name, feature.line), group)
            waiting += reversed(feature.children)
        for name, line in self._first_lines.items():
            if name not in self.features:
                raise self._source.error(f"the constraint mentions {cited(name)}, which is no feature", line)

    def _relate(self, parent: Wire, group: Group) -> None:
        add, members = self.circuit.add, [self.wire(member.name, member.line) for member in group.members]
        self._tree += [add(Kind.IMPLY, (member, parent)) for member in members]
        enough = (
            members
            if group.least == len(members)
            else [add(Kind.BETWEEN, members, group.least, len(members))]
        )
        self._tree += [add(Kind.IMPLY, (parent, wire)) for wire in enough]
        # This needs no condition, since without the parent no member is selected.
        self._tree.append(add(Kind.BETWEEN, members, 0, group.most))

    def formula(self, clock: Clock, *, unweighted: bool = False) -> Formula:
        """Its models are the valid configurations. It has no weights either way."""
        inputs = [self._wires[name] for name in self.features]
        abstract = [x for x, feature in enumerate(self.features.values(), 1) if feature.is_abstract]
        origin = Origin(ENCODING, abstract=frozenset(abstract))
        formula = encoded(self.circuit, inputs, [*self._tree, *self.constraints], merge, origin, clock)
        return replace(formula, file=self.file)
