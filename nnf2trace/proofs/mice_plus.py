"""mice+ traces: the walk itself, written down in order. See docs/mice-plus.md."""

from itertools import count

from nnf2trace.formats.output import Write
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.model.nodes import Equivalence
from nnf2trace.model.numbers import digits
from nnf2trace.native._search import Component, Logging, Solver, Space
from nnf2trace.runtime.clock import Clock
from nnf2trace.search.sink import Claim, Sink

VERSION = 1


def _list(numbers: list[int]) -> str:
    return " ".join([*map(str, numbers), "0"])


class MicePlus(Sink):
    logging = Logging.HINTS

    def __init__(self, formula: Formula, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(formula, space, solver, write, clock)
        self.names = count(1)
        self.out.text(f"p mice+ {VERSION} {formula.variables} {len(formula.clauses)}\n")

    def decide(self, component: Component, variable: int) -> int:
        seeds = component.seeds
        self.out.line(f"d {variable}", seeds if len(seeds) > 1 else ())
        return next(self.names)

    def reason(self, clause: Literals) -> int:
        return self.out.reason(self.solver, clause)

    def kernelize(self, component: Component, equivalences: list[Equivalence], reasons: list[int]) -> int:
        pairs = [literal for pair in equivalences for literal in pair]
        self.out.line(f"k {_list(component.seeds)} {_list(pairs)}", reasons)
        return next(self.names)

    def unknown(self, component: Component, model: list[int]) -> int:
        self.out.line(f"u {_list(component.seeds)}", model)
        return next(self.names)

    def reuse(self, name: int) -> None:
        self.out.text(f"r {name}\n")

    def empty(self, parent: int | None, decision: int) -> None:
        self.out.text(f"z {self.reason(())}\n")

    def enter(self, decision: int, literals: Literals, parts: int) -> None:
        self.out.reasons(self.solver, f"b {parts}", literals)

    def finish(self, root: Claim) -> None:
        self.out.text(f"s {digits(root[0])} {digits(root[1])}\n")
        super().finish(root)
