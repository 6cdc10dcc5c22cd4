"""The walks of a mice+ trace. The numbers are from the checker's gates, and the rest is from the lines."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from nnf2trace.checking import gates
from nnf2trace.checking.fast.mice_plus import Checker
from nnf2trace.core.dags.nodes import in_pairs
from nnf2trace.core.errors import WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import product
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.drawing import walk, words
from nnf2trace.drawing.parts import Branch, Part, Role, Root
from nnf2trace.drawing.steps import Summary
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source

_OPERANDS = {"decision": 2, "kernel": 1, "empty": 0, "unknown": 0, "reuse": 0}
# Its number, and the literals that its gate lacks: pivots, a decision or a witness.
_Line = tuple[int, Sequence[int]]


@dataclass
class _Lines:
    """Those of one walk. A line's gate comes when its last operand has ended."""

    steps: Summary
    of_gates: list[_Line] = field(default_factory=list)
    _open: list[tuple[_Line | None, int]] = field(default_factory=list)  # with the operands that are due

    def take(self, rule: str, line: int, values: Sequence[Any]) -> None:
        operands = values[0] if rule in ("branch", "blocking") else _OPERANDS.get(rule)
        if operands is None:
            return self.steps.take(rule, values)
        literals = values[-1] if rule in ("blocking", "unknown") else values[:1] if rule == "decision" else ()
        own: _Line | None = None if rule == "reuse" else (line, literals)
        while not operands:
            if own:
                self.of_gates.append(own)
            if not self._open:
                return
            own, operands = self._open.pop()
            operands -= 1
        self._open.append((own, operands))


class _Walk:
    """A picture shows few of a trace's gates, so they become branches and parts only when it asks."""

    def __init__(self, circuit: Sequence[gates.Gate], lines: Sequence[_Line], clock: Clock) -> None:
        self.circuit, self.lines = circuit, lines
        self.lower: list[int] = []
        self.upper: list[int] = []
        self.part = cache(self._part)
        for kind, operands, _, free, _ in circuit:
            clock.tick()
            if kind == gates.DECISION:
                low, high = operands
                lower, upper = self.lower[low] + self.lower[high], self.upper[low] + self.upper[high]
            elif kind in (gates.BRANCH, gates.KERNEL):
                lower, upper = self._together(operands)
                lower, upper = lower << free, upper << free
            else:
                lower, upper = int(kind == gates.WITNESSED), int(kind != gates.EMPTY) << free
            self.lower.append(lower)
            self.upper.append(lower if lower == upper else upper)

    def _together(self, operands: Sequence[int]) -> tuple[int, int]:
        if len(operands) == 1:
            return self.lower[operands[0]], self.upper[operands[0]]
        return product([self.lower[at] for at in operands]), product([self.upper[at] for at in operands])

    def branch(self, at: int, decision: Sequence[int] = ()) -> Branch:
        (kind, operands, literals, free, _), (line, pivots) = self.circuit[at], self.lines[at]
        if kind == gates.EMPTY:
            return Branch(f"line {line}", literals=decision, is_false=True)
        parts = [self.part(operand) for operand in operands]
        return Branch(f"line {line}", self._together(operands), literals, parts, free, pivots=pivots)

    def _part(self, at: int) -> Part:
        (kind, operands, literals, free, _), (line, stated) = self.circuit[at], self.lines[at]
        place, models = f"line {line}", (self.lower[at], self.upper[at])
        if kind == gates.DECISION:
            sides = list(zip(operands, [(-stated[0],), stated], strict=True))
            return Part(Role.DECISION, place, models, cache(lambda: [self.branch(*side) for side in sides]))
        if kind == gates.KERNEL:
            pairs = in_pairs(literals)
            return Part(Role.KERNEL, place, models, cache(lambda: [self.branch(operands[0])]), pairs)
        # The gate of a hidden part is a branch with nothing in it.
        role = Role.UNKNOWN if kind == gates.UNKNOWN else Role.WITNESSED if free else Role.HIDDEN
        return Part(role, place, models, witness=sorted(set(stated), key=abs))


def _root(formula: Formula, circuit: Sequence[gates.Gate], lines: _Lines, clock: Clock) -> Root:
    walked = _Walk(circuit, lines.of_gates, clock)
    models = walked.lower[-1], walked.upper[-1]
    changed = lines.steps.shown
    shown = len(formula.shown_variables()) + sum(now - formula.shows(x) for x, now in changed.items())
    return Root(walked.branch(-1), models, shown, lambda x: not changed.get(x, formula.shows(x)), lines.steps)


def dot(formula: Formula, source: Source, most: int) -> str:
    """Checks the trace, as one of the count without weights."""
    clock, walks = source.clock, [_Lines(Summary(formula))]
    checker = Checker(replace(formula, weights=None), source.name, clock, keep_dag=True, keep_relaxation=True)
    try:
        for first, block in source.blocks():
            checker.feed(block, first)
            for rule, line, *values in grammar("mice_plus").scan(block, first, source.name):
                if rule == "relaxation":
                    walks.append(_Lines(Summary(formula, walks[-1].steps)))
                walks[-1].take(rule, line, values)
        verdict = checker.verdict()
    except WrongProof as fault:
        fault.file = source.name
        raise
    roots = [_root(formula, *walked, clock) for walked in zip(checker.circuits(), walks, strict=True)]
    for relaxed in roots[1:]:
        relaxed.is_relaxation = True
    scope = f" on {words.counted(len(formula.shown), 'shown variable')}" if formula.shown is not None else ""
    hides = formula.shown is not None or any(lines.steps.shown for lines in walks)
    title = words.lines(
        f"mice+ trace, checked: the formula has {words.bounds(verdict.lower, verdict.upper)} models{scope}",
        walk.meaning(hides),
        "the numbers leave the weights aside" * (formula.weights is not None),
    )
    return walk.dot(roots, None, formula.names, title, most)
