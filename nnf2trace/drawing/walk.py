"""The walk of a saved run or of a mice+ trace. Its branches are arcs, and its parts are nodes."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count

from nnf2trace.core.dags.nodes import opposed
from nnf2trace.drawing import shapes, sketch, words
from nnf2trace.drawing.flow import Flow
from nnf2trace.drawing.parts import Branch, Part, Role, Root
from nnf2trace.drawing.sketch import Link, Shape
from nnf2trace.drawing.words import Bounds

_WIDEST = 8  # in points: the arc with the most samples, where one with none has 1
_SAMPLED, _UNSAMPLED = "#2a6fb0", "#909090"
_HIDDEN = {"shape": "box", "style": "filled,dashed", "fillcolor": "#e4f3f3"}
_LEGEND = {
    "samples": "blue arc: samples took it, and the more, the wider it is",
    "p": "p: the chance of taking the arc, when it was last drawn",
    "free": "2 free: two variables are in no clause any more, so the count below is taken 2² times",
    "hidden": "hidden: of variables that are not counted",
    "blocked": "blocked on: the clauses that flipping this hidden literal can always mend are dropped",
    "more": "+5: and five more",
    "weight": "w: the models' weight; the literals above multiply it, so a parent's may be less",
    "share": "share: of its assignments that are models, which is all that the file says",
    "weighed": "weighed: the run kept this part's weight, and not its number of models",
    "zero": "below a product that may be 0, upper bounds are sure only if its other parts have a model",
}


class _Drawing:
    """Its keys are a root with its parts and branches, or with a number for a shape that is drawn once."""

    def __init__(self, names: Mapping[int, str], flow: Flow | None) -> None:
        self.names = names
        self.flow = flow
        self.apart: dict[int, Shape] = {}
        self.serial = count()

    def own(self, root: Root, shape: Shape) -> Hashable:
        self.apart[number := next(self.serial)] = shape
        return root, number

    def shape(self, key: tuple[Root, Root | Branch | Part | int]) -> Shape:
        root, item = key
        if isinstance(item, int):
            return self.apart[item]
        if isinstance(item, Root):
            return self.start(root)
        shape = self.join(root, item) if isinstance(item, Branch) else self.inner(root, item)
        shape.folded = words.lines(item.place, _numbers(item.models, item.weight))
        return _numbered(shape, item.models, item.weight)

    def start(self, root: Root) -> Shape:
        kept = [x for x in root.branch.literals if abs(x) not in root.steps.pinned]
        link = self.link(root, root.branch, kept)
        steps = root.steps.lines()
        if not steps and not root.is_relaxation:
            shape = Shape(
                f"{words.counted(root.variables, 'variable')} to count", {"shape": "box", "penwidth": "1.6"}
            )
        else:
            legend = "preprocessing: steps that keep the count; the numbers below are of the formula that they leave"
            if root.is_relaxation:
                legend = (
                    "relaxation: a second walk on fewer clauses; its upper bound holds for the formula too"
                )
            head = "relaxation" if root.is_relaxation else "preprocessing"
            style = shapes.filled("#fde3d3" if root.is_relaxation else "#fffbe0", "note")
            label = words.lines(head, *steps, f"{words.counted(root.variables, 'variable')} left to count")
            shape = Shape(label, style, legend=[legend, *_more(*steps)])
        shape = _numbered(replace(shape, links=[link]), root.models, root.weight)
        return replace(shape, folded=shape.label)

    def link(self, root: Root, branch: Branch, literals: Sequence[int], note: str = "") -> Link:
        """The arc of a branch, with those of its literals."""
        notes = {
            "samples": words.counted(branch.samples, "sample") if branch.samples else "",
            "p": "" if branch.probability is None else f"p={words.number(branch.probability)}",
            "literals": self.line([x for x in literals if not root.is_hidden(abs(x))]),
            "hidden": self.line([x for x in literals if root.is_hidden(abs(x))], "hidden: "),
            "blocked": self.line(branch.pivots, "blocked on "),
            "free": f"{branch.free:,} free" if branch.free else "",
        }
        legend = [_LEGEND[kind] for kind, text in notes.items() if text and kind in _LEGEND]
        sampled = ", ".join(filter(None, [notes.pop("samples"), notes.pop("p")]))
        if len(branch.parts) > 1:
            target: Hashable = root, branch
        elif branch.parts:
            target = self.target(root, branch.parts[0])
        else:
            target = self.own(root, shapes.constant(not branch.is_false))
        samples = self.flow.along(branch) if self.flow else 0
        label = words.lines(note, sampled, *notes.values())
        return Link(target, label, self.width(samples), [*legend, *_more(*notes.values())], samples)

    def line(self, literals: Sequence[int], head: str = "") -> str:
        return head + words.in_a_line([words.literal(x, self.names) for x in literals]) if literals else ""

    def width(self, samples: int) -> dict[str, str]:
        if not self.flow or not self.flow.most:
            return {}
        if not samples:
            return {"color": _UNSAMPLED}
        width = 1 + (_WIDEST - 1) * Fraction(samples, self.flow.most)
        return {"color": _SAMPLED, "penwidth": f"{float(width):.2f}", "arrowhead": "none"}

    def target(self, root: Root, part: Part) -> Hashable:
        return self.own(root, self.leaf(part)) if part.is_leaf else (root, part)

    def leaf(self, part: Part) -> Shape:
        if part.role is Role.HIDDEN:
            legend = "hidden part: it has no shown variable, and has a model, so it counts 1"
            witness = self.line(part.witness)
            label = words.lines("hidden part", witness, "1")
            return Shape(label, _HIDDEN, legend=[legend, *_more(witness)])
        if part.role is Role.WITNESSED:
            shape = shapes.unknown("? with a model")
        elif part.role is Role.UNKNOWN:
            shape = shapes.unknown("?")
        elif part.role is Role.WEIGHED:
            shape = shapes.known("weighed", _LEGEND["weighed"])
        elif part.share is not None and part.models[0] != part.models[1]:
            shape = shapes.known(f"share {words.number(part.share)}", _LEGEND["share"])
        else:
            shape = shapes.known("")
        return _numbered(shape, part.models, part.weight)

    def join(self, root: Root, branch: Branch) -> Shape:
        links = []
        # Where not all are drawn, those with something below them are.
        for part in sorted(branch.parts, key=lambda part: (part.is_leaf, part.role is Role.HIDDEN)):
            samples = self.flow.into(part, branch) if self.flow else 0
            links.append(Link(self.target(root, part), "", self.width(samples), (), samples))
        shape = shapes.conjunction(links)
        return shape if branch.models[0] else replace(shape, legend=[*shape.legend, _LEGEND["zero"]])

    def equivalences(self, root: Root, part: Part) -> Shape:
        shape = shapes.equivalences(
            [pair for pair in part.equivalences if not root.is_hidden(abs(pair[1]))], self.names
        )
        hidden = [words.equivalence(x, y, self.names) for x, y in part.equivalences if root.is_hidden(abs(y))]
        if not hidden:
            return shape
        line = f"hidden: {words.in_a_line(hidden)}"
        return replace(shape, label=words.lines(shape.label, line), legend=[_LEGEND["hidden"], *_more(line)])

    def inner(self, root: Root, part: Part) -> Shape:
        branches = part.branches()
        if part.role is Role.KERNEL:
            pairs = [Link(self.own(root, self.equivalences(root, part)))] if part.equivalences else []
            return shapes.kernel([self.link(root, branches[0], branches[0].literals, "core"), *pairs])
        x = abs(opposed(*(tuple(branch.literals) for branch in branches))) if len(branches) == 2 else 0
        links = []
        for branch in sorted(branches, key=lambda branch: x in branch.literals):
            links.append(self.link(root, branch, [y for y in branch.literals if abs(y) != x]))
            if x:
                links[-1].style["style"] = "solid" if x in branch.literals else "dashed"
        if x:
            return shapes.decision(x, self.names, links)
        return shapes.conjunction(links) if part.role is Role.NESTED else shapes.disjunction(links)


def _more(*lines: str) -> list[str]:
    return [_LEGEND["more"]] * any(line.rpartition(" +")[2].replace(",", "").isdigit() for line in lines)


def _numbers(models: Bounds, weight: Bounds | None) -> str:
    return words.lines(words.bounds(*models), f"w {words.bounds(*weight)}" if weight else "")


def _numbered(shape: Shape, models: Bounds, weight: Bounds | None) -> Shape:
    legend = [*shape.legend, *[_LEGEND["weight"]] * bool(weight)]
    return replace(shape, label=words.lines(shape.label, _numbers(models, weight)), legend=legend)


def meaning(hides: bool) -> str:
    return f"numbers: a node's models over its own {'shown ' * hides}variables, rounded to 3 digits if long"


def dot(roots: Sequence[Root], flow: Flow | None, names: Mapping[int, str], title: str, most: int) -> str:
    drawing = _Drawing(names, flow)
    return sketch.dot([(root, root) for root in roots], drawing.shape, title, most)
