"""A DAG as the papers draw it. Literals move up to the arcs, so that all formats look alike."""

import textwrap
from collections import deque
from collections.abc import Hashable, Mapping
from functools import cache
from itertools import compress, count, pairwise

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.evaluation import Evaluation
from nnf2trace.core.dags.nodes import Arc, Kind, opposed
from nnf2trace.core.errors import WrongDag
from nnf2trace.core.formula import Literals
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.drawing import shapes, sketch, words
from nnf2trace.drawing.sketch import Link, Shape

_RED = {"color": "#d01010", "penwidth": "2.2"}
_WHOLE_MODEL, _MODEL_CHARACTERS = 24, 240
_FAULTY = _RED | {"style": "filled", "fillcolor": "#ffc8c8"}


class _Drawing:
    """Its keys are the nodes' names, "start", or a number and a shape of which each use is drawn apart."""

    def __init__(
        self, dag: Dag, names: Mapping[int, str], counts: Mapping[int, int], fault: WrongDag | None
    ) -> None:
        self.dag = dag
        self.names = names
        self.counts = counts
        self.faulty = fault.node if fault else None
        self.shared = fault.shared if fault else None
        self.flattened = cache(self._flattened)
        self.apart: dict[Hashable, Shape] = {}
        self.serial = count()
        self.path = self._path_to_fault()
        self.skips: dict[int, tuple[int, int]] = {}

    def _flattened(self, name: int) -> tuple[Literals, list[int]]:
        """The literals of nested conjunctions, and their other children. A faulty one stays a child."""
        literals: list[int] = []
        others, seen, pending = [], set(), [name]
        while pending:
            node = self.dag.nodes[top := pending.pop()]
            if node.kind is not Kind.DECOMPOSED or top == self.faulty != name:
                others.append(top)
            elif top not in seen:
                seen.add(top)
                literals += [*node.literals, *(literal for along, _ in node.arcs for literal in along)]
                pending += [child for _, child in reversed(node.arcs)]
        return tuple(literals), others

    def resolved(self, arc: Arc) -> tuple[Literals, int | None]:
        """Where an arc is drawn to; None for true."""
        literals, name = arc
        while name != self.faulty:
            node = self.dag.nodes[name]
            if node.kind is Kind.DECISION and len(node.arcs) == 1:
                literals, name = literals + node.arcs[0][0], node.arcs[0][1]
                continue
            if node.kind is not Kind.DECOMPOSED:
                break
            more, others = self.flattened(name)
            literals += more
            if len(others) != 1:
                return literals, name if others else None
            name = others[0]
        return literals, name

    def arms(self, name: int) -> list[tuple[Literals, int | None]]:
        node = self.dag.nodes[name]
        arcs = (
            [((), child) for child in self.flattened(name)[1]] if node.kind is Kind.DECOMPOSED else node.arcs
        )
        return list(map(self.resolved, arcs))

    def _path_to_fault(self) -> list[int]:
        start = self.resolved(((), self.dag.root))[1]
        if self.faulty is None or start is None:
            return []
        parents: dict[int, int | None] = {start: None}
        queue = deque([start])
        while queue and self.faulty not in parents:
            for _, child in self.arms(name := queue.popleft()):
                if child is not None and child not in parents:
                    parents[child] = name
                    queue.append(child)
        path: list[int] = []
        at = self.faulty if self.faulty in parents else None
        while at is not None:
            path.append(at)
            at = parents[at]
        return path[::-1]

    def shorten_path(self, most: int) -> None:
        """A path that would take the whole picture loses its middle."""
        if len(self.path) > most:
            head, tail = self.path[: most // 2], self.path[most // 2 - most :]
            self.skips[self.path[len(head)]] = len(self.path) - most, tail[0]
            self.path = [*head, self.path[len(head)], *tail]

    def count(self, name: int) -> str:
        return words.number(self.counts[name]) if name in self.counts else ""

    def own(self, shape: Shape) -> Hashable:
        self.apart[key := ("apart", next(self.serial))] = shape
        return key

    def link(
        self, parent: int | None, literals: Literals, child: int | None, note: str = "", **style: str
    ) -> Link:
        label = words.lines(note, words.literals(literals, self.names))
        if (parent, child) in pairwise([None, *self.path]):
            style |= _RED
        if child is None:
            return Link(self.own(shapes.constant(value=True)), label, style)
        is_leaf = not self.dag.nodes[child].arcs and child != self.faulty
        return Link(self.own(self.leaf(child)) if is_leaf else child, label, style)

    def leaf(self, name: int) -> Shape:
        kind = self.dag.nodes[name].kind
        if kind is Kind.UNKNOWN:
            return shapes.unknown("?")
        return shapes.known("N") if kind is Kind.KNOWN else shapes.constant(value=False)

    def shape(self, key: Hashable) -> Shape:
        if key == "start":
            return Shape(
                "",
                {"shape": "point", "width": "0.08"},
                [self.link(None, *self.resolved(((), self.dag.root)))],
            )
        if not isinstance(key, int):
            return self.apart[key]
        if key in self.skips:
            steps, target = self.skips[key]
            return Shape(
                f"{steps:,} steps\nof the path", sketch.FOLDED | _RED, [Link(target, "", _RED)], "the path"
            )
        node = self.dag.nodes[key]
        draw = {Kind.DECISION: self.decision, Kind.DECOMPOSED: self.conjunction, Kind.KERNELIZED: self.kernel}
        shape = draw[node.kind](key) if node.kind in draw else self.leaf(key)
        if key in self.counts and node.kind in draw:
            shape.label += f"\n{self.count(key)}"
        shape.folded = words.lines(
            "an element" if self.dag.is_element(key) else f"node {key}", self.count(key)
        )
        if key == self.faulty:
            shape.label += f"\nnode {key}"
            shape.style = shape.style | _FAULTY
            shape.legend = [*shape.legend, "red: the faulty node, and a path to it"]
        return shape

    def decision(self, name: int) -> Shape:
        arms = self.arms(name)
        x = abs(opposed(arms[0][0], arms[1][0])) if len(arms) == 2 else 0
        if not x:
            return shapes.disjunction([self.link(name, *arm) for arm in arms])
        links = []
        for literals, child in sorted(arms, key=lambda arm: x in arm[0]):
            implied = tuple(literal for literal in literals if abs(literal) != x)
            links.append(self.link(name, implied, child, style="solid" if x in literals else "dashed"))
        return shapes.decision(x, self.names, links)

    def conjunction(self, name: int) -> Shape:
        arms = self.arms(name)
        links = [self.link(name, *arm) for arm in arms]
        if name == self.faulty:
            if literals := self.flattened(name)[0]:  # no arc above shows them
                arms.append((literals, None))
                links.append(self.link(name, literals, None))
            links = self.culprits_first(arms, links)
        return shapes.conjunction(links)

    def culprits_first(self, arms: list[tuple[Literals, int | None]], links: list[Link]) -> list[Link]:
        x = self.shared or 0
        below: set[int | None] = set()
        for name, node in self.dag.nodes.items():
            own = [*node.literals, *(literal for along, _ in node.arcs for literal in along)]
            if x in own or -x in own or any(child in below for _, child in node.arcs):
                below.add(name)
        guilty = [child in below or x in map(abs, literals) for literals, child in arms]
        for link in compress(links, guilty):
            link.label, link.style = f"has {words.variable(x, self.names)}", link.style | _RED
        return [link for _, link in sorted(zip(guilty, links, strict=True), key=lambda pair: not pair[0])]

    def kernel(self, name: int) -> Shape:
        note = self.own(shapes.equivalences(self.dag.nodes[name].equivalences, self.names))
        return shapes.kernel([self.link(name, *self.arms(name)[0], "core"), Link(note)])


def _counts(dag: Dag, variables: int, clock: Clock) -> tuple[dict[int, int], str]:
    shown = variables - sum(x <= variables for x in dag.hidden)
    scope = f"the {shown:,} shown" if dag.hidden else f"all {variables:,}"
    counted = Evaluation(dag, variables, {}, clock, keep=True, hidden=dag.hidden)
    remark = f"numbers: a node's models over its own variables; {words.number(counted.total)} over {scope}"
    return {dag.flat.names[node]: value for (node, _), value in counted.values.items()}, remark


def _caption(fault: WrongDag, names: Mapping[int, str]) -> str:
    """Of a long assignment, it names only the true variables."""
    lines = [fault.message.rstrip(":")]
    if (assignment := fault.assignment) is not None:
        true = [x for x in assignment if x > 0]
        if len(assignment) <= _WHOLE_MODEL:
            shown = " ".join(words.literal(x, names) for x in assignment) or "it has no variable"
        elif true:
            shown = words.in_a_line([words.variable(x, names) for x in true], _MODEL_CHARACTERS)
            shown += f" {'is' if len(true) == 1 else 'are'} true, and the other {len(assignment) - len(true):,} false"
        else:
            shown = f"all {len(assignment):,} variables are false"
        lines.append(f"the model: {shown}")
    return "\n".join(textwrap.fill(line, 80) for line in lines)


def dot(
    dag: Dag,
    variables: int,
    names: Mapping[int, str],
    fault: WrongDag | None,
    most: int,
    clock: Clock,
    *,
    is_counted: bool = True,
) -> str:
    """Of a DAG that is complete, or has a fault."""
    uncounted = (
        _caption(fault, names) if fault else "no numbers: it is not known whether it counts a model twice"
    )
    counts, remark = _counts(dag, variables, clock) if is_counted and not fault else ({}, uncounted)
    drawing = _Drawing(dag, names, counts, fault)
    drawing.shorten_path(max(2, most // 8))
    if fault and len(dag.nodes) > most:  # little but the fault, so that it is seen at once
        most = min(most, max(most // 3, 4 + 4 * len(drawing.path)))
    if dag.steps:
        remark += "\nof the preprocessed formula: its root pins each variable that is gone, to any value"
    title = f"{dag.format}, {len(dag.nodes):,} nodes\n{remark}"
    return sketch.dot(["start"], drawing.shape, title, most, {"start", *drawing.path})
