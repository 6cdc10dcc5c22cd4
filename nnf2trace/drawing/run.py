"""The walk of a partial CCDD, such as `estimate --save` writes."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from nnf2trace.core.dags import partial
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, Sampling
from nnf2trace.core.formula import Formula
from nnf2trace.core.numbers import Number, product, real
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.recursion import Recursive, run
from nnf2trace.core.weights import IntegerWeights, can_bound, shown_weights
from nnf2trace.drawing import walk, words
from nnf2trace.drawing.extents import Arm, Components, Extent, Outline, Unclear
from nnf2trace.drawing.flow import Flow
from nnf2trace.drawing.parts import Branch, Part, Role, Root
from nnf2trace.drawing.steps import Summary
from nnf2trace.drawing.words import Bounds
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.pccdd import Run
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.preprocessing.replay import replayed

_ROLES = {Kind.DECISION: Role.DECISION, Kind.KERNELIZED: Role.KERNEL, Kind.DECOMPOSED: Role.NESTED}


class _Scales:
    """The true weights, where a run has them scaled to integers."""

    def __init__(self, formula: Formula) -> None:
        self.weights = IntegerWeights.shown_in(formula)
        given = shown_weights(formula)
        self._of = {
            x: math.lcm(given.get(x, 1).denominator, given.get(-x, 1).denominator) for x in self.weights.of
        }

    def unscaled(self, value: Number, literals: Iterable[int]) -> Fraction:
        return Fraction(value, product([self._of.get(x, 1) for x in literals]))

    def branch(self, literals: Sequence[int], free: Sequence[int]) -> Fraction:
        return self.unscaled(self.weights.branch(literals, free), [*literals, *free])


def _product(factors: Sequence[Bounds], start: Number = 1) -> Bounds:
    lower, upper = (math.prod([factor[side] for factor in factors], start=start) for side in (0, 1))
    return lower, upper


class _Reader:
    def __init__(
        self,
        outline: Outline,
        extents: Outline | Components,
        saved: Run,
        scales: _Scales | None,
        clock: Clock,
    ) -> None:
        self.dag, self.outline, self.extents = outline.dag, outline, extents
        self.values, self.scales, self.clock = saved.values, scales, clock
        self.lower, self.upper = partial.node_bounds(self.dag)
        self.parts: dict[tuple[int, Hashable], Part] = {}

    def models(self, names: Sequence[int], extent: Extent, found: Number) -> Bounds:
        """Of a conjunction. Its shares know nothing of the models that were `found` in weighed leaves."""
        lower, upper = _product([(self.lower[name], self.upper[name]) for name in names])
        return max(found, math.ceil(lower * (1 << extent.least))), math.floor(upper * (1 << extent.most))

    def branch(self, name: int, arm: Arm, extent: Extent) -> Recursive[tuple[Branch, Bounds]]:
        """With its whole weight."""
        self.clock.tick()
        if arm.is_false:
            return Branch(f"node {name}", literals=arm.literals, is_false=True), (0, 0)
        extents, together, free = self.extents.divide(extent, arm)
        parts = []
        for child, own in zip(arm.children, extents, strict=True):
            if not self.dag.nodes[child].arcs:
                parts.append(self.leaf(child, own))
                continue
            if (child, own.key) not in self.parts:
                self.parts[child, own.key] = yield self.inner(child, own)
            parts.append(self.parts[child, own.key])
        models = self.models(arm.children, together, _product([part.models for part in parts])[0])
        branch = Branch(f"node {name}", models, arm.literals, parts, len(free))
        if not self.scales:
            return branch, (0, 0)
        branch.weight = _product([part.weight for part in parts if part.weight])
        return branch, _product([branch.weight], self.scales.branch(arm.literals, free))

    def inner(self, name: int, extent: Extent) -> Recursive[Part]:
        node, inside = self.dag.nodes[name], self.extents.inside(name, extent)
        places = [name] if node.kind is Kind.DECOMPOSED else [child for _, child in node.arcs]
        branches, weights = [], []
        for place, arm in zip(places, self.outline.arms(name), strict=True):
            branch, weight = yield self.branch(place, arm, inside)
            branches.append(branch)
            weights.append(weight)
        if node.sampling:
            self.sampled(branches, node.sampling)
        models = self.models(
            [name], extent, sum(branch.models[0] * (1 << branch.free) for branch in branches)
        )
        part = Part(_ROLES[node.kind], f"node {name}", models, lambda: branches, node.equivalences)
        if self.scales:
            part.weight = sum(lower for lower, _ in weights), sum(upper for _, upper in weights)
        return part

    def sampled(self, branches: Sequence[Branch], sampling: Sampling) -> None:
        p, low, high = sampling
        for branch, samples, chance in zip(branches, (low, high), (1 - p, p), strict=True):
            # A run states one visit of a side that it refuted, though no sample went there.
            branch.samples = 0 if branch.is_false and self.dag.origin else samples
            if branch.samples and chance != Fraction(samples, low + high):
                branch.probability = chance

    def leaf(self, name: int, extent: Extent) -> Part:
        share, value = self.dag.nodes[name].share, self.values.get(name)
        role = Role.KNOWN if share is not None else Role.UNKNOWN if value is None else Role.WEIGHED
        part = Part(role, f"node {name}", self.models([name], extent, int(bool(value))), share=share)
        if part.models == (1, 1) and not extent.most and self.dag.hidden:
            part.role = Role.HIDDEN
        if self.scales and not self.scales.weights.of:
            part.weight = part.models
        elif self.scales and value is not None:
            part.weight = (self.scales.unscaled(value, extent.variables),) * 2
        elif self.scales:
            part.weight = 0, self.scales.branch((), extent.variables)
        return part

    def root(self, steps: Summary, factor: Number) -> Root:
        name, whole = self.dag.root, self.extents.whole
        branch, weight = run(self.branch(name, self.outline.arm(((), name)), whole))
        models = self.models([name], whole, branch.models[0] * (1 << branch.free))
        weighed = _product([weight], factor) if self.scales else None
        return Root(branch, models, whole.most, self.dag.hidden.__contains__, steps, weighed)


def _exact(outline: Outline, saved: Run, formula: Formula, steps: Summary, clock: Clock) -> Root | None:
    dag = outline.dag
    reduction = replayed(formula, dag, clock) if dag.steps else Reduction.none(formula)
    walked = reduction.formula
    scales = None if walked.weights is None else _Scales(walked)
    if walked.hidden_variables() != dag.hidden:
        return None
    if scales and scales.weights.of and dag.has_kernels:  # no run has both
        scales = None
    try:
        return _Reader(outline, Components(dag, walked), saved, scales, clock).root(
            steps, real(reduction.factor)
        )
    except Unclear:
        return None


def dot(dag: Dag, saved: Run, variables: int, formula: Formula | None, most: int, clock: Clock) -> str:
    """Of a valid DAG. Raises WrongDag if its counts are of no formula."""
    if formula and not (dag.origin == formula.fingerprint() and can_bound(formula)):
        formula = replace(formula, weights=None)  # the run had others, or none
    steps = Summary(formula)
    if dag.steps:
        for rule, _, *values in grammar("mice_plus").scan(dag.steps.text, dag.steps.line, dag.file or ""):
            clock.tick()
            steps.take(rule, values)
    outline = Outline(dag, variables - sum(x <= variables for x in dag.hidden), clock)
    root, doubt = _exact(outline, saved, formula, steps, clock) if formula else None, ""
    if root is None:
        root = _Reader(outline, outline, saved, None, clock).root(steps, 1)
        doubt = "a leaf does not say how many variables it has, so the ranges allow for any number"
        doubt += "" if formula else "; --formula tells"
    # The pins of variables that are gone count once each, as if they were hidden.
    root.variables -= sum(x <= variables and x not in dag.hidden for x in steps.pinned)
    samples = sum(size for size, _ in saved.rounds)
    title = words.lines(
        f"{dag.format}, {words.counted(len(dag.nodes), 'node')}"
        + f", of a run with {words.counted(samples, 'sample')}" * bool(samples),
        walk.meaning(bool(dag.hidden)),
        doubt,
        "the run is weighted; --formula with the same weights shows them"
        * bool(saved.values and not root.weight),
    )
    return walk.dot([root], Flow(root.branch, clock), formula.names if formula else {}, title, most)
