"""A fault tree, as its reader leaves it."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Origin
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.models.circuit import Circuit, Kind, Wire
from nnf2trace.formats.models.encoder import encoded
from nnf2trace.formats.models.regrouping import share_pairs
from nnf2trace.formats.models.text import cited

ENCODING = "fault-tree 1"


@dataclass
class FaultTree:
    """The circuit's inputs are the basic events. A house event is a named gate with no inputs."""

    file: str
    top: Wire = 0
    circuit: Circuit = field(default_factory=Circuit)
    probabilities: dict[Wire, Fraction] = field(default_factory=dict)
    labels: dict[Wire, str] = field(default_factory=dict)
    lines: dict[Wire, int] = field(default_factory=dict)

    def events(self, clock: Clock) -> list[Wire]:
        """The basic events below the top, in the order in which a walk from there meets them."""
        return [
            wire
            for wire in self.circuit.below([self.top], clock)
            if self.circuit.gates[wire].kind is Kind.INPUT
        ]

    def formula(self, clock: Clock, *, unweighted: bool = False) -> Formula:
        """Its models are the states in which the top event occurs, and their weights are their probabilities."""
        events = self.events(clock)
        origin = Origin(ENCODING, top=self.circuit.names[self.top])
        formula = encoded(self.circuit, events, [self.top], share_pairs, origin, clock)
        ones = {
            sign * x: Fraction(1) for x in range(len(events) + 1, formula.variables + 1) for sign in (1, -1)
        }
        return replace(
            formula,
            weights=None if unweighted else self._weights(events) | ones,
            file=self.file,
        )

    def _weights(self, events: list[Wire]) -> dict[int, Fraction]:
        weights = {}
        for x, event in enumerate(events, 1):
            if event not in self.probabilities:
                raise InputError(
                    f"the basic event {cited(self.circuit.names[event])} has no probability; "
                    "give it one, or count the failing states with --unweighted",
                    self.file,
                    self.lines[event],
                )
            weights[x], weights[-x] = self.probabilities[event], 1 - self.probabilities[event]
        return weights
