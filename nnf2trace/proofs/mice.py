"""Standard MICE traces (Fichte, Hecher and Roland, SAT 2022), with premises before their claims."""

from collections.abc import Sequence
from itertools import count as counting

from nnf2trace.dags.normal_form import Decision, Factor
from nnf2trace.formats.output import Write
from nnf2trace.model.formula import Formula, Literals
from nnf2trace.model.numbers import digits
from nnf2trace.native._search import Component, Logging, Scope, Solver, Space
from nnf2trace.runtime.clock import Clock
from nnf2trace.search.sink import Branch, Claim, Part, Sink

# Refutations with no steps serve all components, but a component may use each only once.
_BOTH, _LOW, _HIGH = 1, 2, 3
_MANY = 64


class Mice(Sink):
    logging = Logging.STEPS
    by_content = keeps_lemmas = kernels = intervals = False

    def __init__(self, formula: Formula, space: Space, solver: Solver, write: Write, clock: Clock) -> None:
        super().__init__(formula, space, solver, write, clock)
        self.names = counting(1)
        self.next_proof = _HIGH + 1
        self.joined: dict[bytes, int] = {}
        self.free: dict[int, int] = {}
        self.out.text(f"p st {formula.variables} {len(formula.clauses)} 0\n")
        for number, clause in enumerate(formula.clauses, 1):
            self.out.line(f"f {number}", tuple(dict.fromkeys(clause)))
        self.out.text(f"xp {_BOTH} 0\nxp {_LOW} 0\nxp {_HIGH} 0\n")

    def define(self, component: Component) -> int:
        name = next(self.names)
        self.out.component(f"d {name}", component)
        return name

    def new_proof(self) -> int:
        self.next_proof += 1
        return self.next_proof - 1

    def decide(self, component: Component, variable: int) -> int:
        return self.define(component)

    def close(self, name: int, step: Factor, branches: Sequence[Claim], count: int) -> int:
        assert isinstance(step, Decision)
        self.out.text(f"xf {_BOTH} {name} {step.variable} 0 0\na {name} {_BOTH} {digits(count)} 0\n")
        return name

    def enter(self, decision: int, literals: Literals, parts: int) -> int:
        """Writes the branch's refutation while the solver has it."""
        if self.out.steps(self.solver, self.next_proof):
            return self.new_proof()
        return _HIGH if decision > 0 else _LOW

    def empty(self, parent: int | None, decision: int) -> None:
        """A composition of nothing."""
        proof = self.enter(decision, (), 0)
        some_variable = (1,) if self.formula.variables else ()
        self.compose(
            parent or self.define(self.space.whole),
            proof,
            decision,
            (decision,) if decision else some_variable,
            "0",
        )

    def leave(self, entered: int, branch: Branch) -> None:
        parent, decision, literals, parts, claims, free, count = branch
        models = digits(count)
        if len(parts) == 1 and not free:
            rest = claims[0][2]
        elif not parts and len(free) < 2:
            rest = self.free_variable(*free.members()) if free else 0
        else:
            rest = self.join(parts, claims, free, models)
        if rest and not literals:
            return  # at the root, where the rest is the whole formula
        name = parent or self.define(self.space.whole)
        self.out.line(f"e {name} {rest} {models}" if rest else f"m {name} 1", literals)
        if len(literals) > (decision != 0):
            self.compose(name, entered, decision, literals, models)

    def compose(self, name: int, proof: int, decision: int, split: Literals, models: str) -> None:
        """From the claims on the variables of `split`, down to the decision alone."""
        assumed = f" {decision} 0\n" if decision else " 0\n"
        self.out.variables(f"xf {proof} {name}", split, f" 0{assumed}a {name} {proof} {models}{assumed}")

    def join(self, parts: Sequence[Part], claims: Sequence[Claim], free: Scope, models: str) -> int:
        rest = self.space.merge([part for part, _ in parts], free)
        name = self.joined.get(rest.key)
        if name is None:
            children = [claim[2] for claim in claims] + self.free_components(free)
            name = self.joined[rest.key] = self.define(rest)
            self.out.text(
                "".join([f"jc {child} {name} 0\n" for child in children]) + f"j {name} {models} 0\n"
            )
        return name

    def free_components(self, free: Scope) -> list[int]:
        """Many free variables are joined in blocks first, which other branches are likely to share."""
        if len(free) <= _MANY:
            return list(map(self.free_variable, free.members()))
        return [
            self.join((), (), block, str(1 << len(block)))
            if len(block) > 1
            else self.free_variable(*block.members())
            for block in free.blocks()
        ]

    def free_variable(self, x: int) -> int:
        name = self.free.get(x)
        if name is None:
            name = self.free[x] = next(self.names)
            self.out.text(
                f"d {name} {x} 0 0\nm {name} 1 -{x} 0\nm {name} 1 {x} 0\n"
                f"xf {_BOTH} {name} {x} 0 0\na {name} {_BOTH} 2 0\n"
            )
        return name
