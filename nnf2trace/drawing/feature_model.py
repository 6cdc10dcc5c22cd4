"""A feature diagram, as in FODA and FeatureIDE."""

from nnf2trace.core.numbers import real, share
from nnf2trace.core.results import Marginals
from nnf2trace.drawing import words
from nnf2trace.drawing.diagram import Diagram, Place, cut
from nnf2trace.formats.models.circuit import Circuit, Kind, Wire
from nnf2trace.formats.models.feature_model import Feature, FeatureModel, Group

_MOST_LEAVES = 10  # side by side; with more, the root is at the left
_CONSTRAINTS, _OPERANDS, _DEPTH, _LINE = 8, 6, 3, 110  # how much of the constraints is written out
_SIGNS = {Kind.AND: " & ", Kind.OR: " | ", Kind.IMPLY: " => ", Kind.IFF: " <=> "}
_MORE = {"shape": "box", "style": "dashed", "color": "#707070", "fontcolor": "#505050"}


def places(model: FeatureModel, most: int) -> list[Place[Feature]]:
    return cut(next(iter(model.features.values())), lambda feature: feature.children, most)


def _formula(circuit: Circuit, wire: Wire, depth: int = 0) -> str:
    if abs(wire) in circuit.names:
        return "!" * (wire < 0) + words.variable(abs(wire), circuit.names)
    if depth == _DEPTH:
        return "…"
    gate = circuit.gates[abs(wire)]
    operands = [_formula(circuit, x, depth + 1) for x in gate.inputs[:_OPERANDS]]
    text = _SIGNS.get(gate.kind, ", ").join(operands + ["…"] * (len(gate.inputs) > _OPERANDS))
    if gate.kind not in _SIGNS:
        return f"{'!' * (wire < 0)}atmost1({text})"
    return f"{'!' * (wire < 0)}({text})" if depth or wire < 0 else text


def _caption(model: FeatureModel, shares: Marginals | None) -> list[str]:
    size = f"{words.counted(len(model.features), 'feature')} and {words.counted(len(model.constraints), 'constraint')}"
    lines = [f"A feature model with {size}"]
    if shares:
        projected = " of the shown features" * shares.projected
        lines.append(f"Valid configurations{projected}, certified: {words.number(real(shares.lower))}")
    texts = [_formula(model.circuit, wire) for wire in model.constraints[:_CONSTRAINTS]]
    texts += [f"and {len(model.constraints) - _CONSTRAINTS:,} more"] * (len(model.constraints) > _CONSTRAINTS)
    return lines + [""] * bool(texts) + [text if len(text) <= _LINE else f"{text[:_LINE]}…" for text in texts]


class _Drawing:
    def __init__(self, model: FeatureModel, drawn: list[Place[Feature]], shares: Marginals | None) -> None:
        self._is_upright = sum(not place.children for place in drawn) <= _MOST_LEAVES
        layout = (
            {"rankdir": "TB", "nodesep": "0.2"} if self._is_upright else {"rankdir": "LR", "nodesep": "0.1"}
        )
        self._ports = ("s", "n") if self._is_upright else ("e", "w")
        self.diagram = Diagram(splines="line", ranksep="0.2" if self._is_upright else "0.35", **layout)
        self._variables = {name: x for x, name in enumerate(model.features, 1)}
        self._shares = shares
        self._boxes = {place.item: self._box(place) for place in drawn}
        for place in drawn:
            self._branches(place)

    def _box(self, place: Place[Feature]) -> str:
        feature, shares, explain = place.item, self._shares, self.diagram.explain
        x, note = self._variables[feature.name], ""
        style = {"shape": "box", "style": "filled", "fillcolor": "#ccccff"}
        if shares and x in shares.core:
            note, style["fillcolor"] = "core", "#b5e3b5"
            explain("green, core: in every valid configuration")
        elif shares and x in shares.dead:
            note, style["fillcolor"] = "dead", "#f5b5b0"
            explain("red, dead: in no valid configuration")
        elif shares and x in shares.marginals:
            note = share(shares.marginals[x], shares.lower)
            note = note if "e" in note else note.rstrip("0")
            explain("number: the share of the valid configurations that have the feature")
        if feature.is_abstract:
            style["fontname"] = "Helvetica-Oblique"
            explain("italics: an abstract feature")
        if place.left_out and not place.children:
            note, style["peripheries"] = f"{note}  +{place.left_out:,}".strip(), "2"
            explain("double box, +n: its n children are not drawn; --max-nodes draws more")
        name = words.variable(x, {x: feature.name})
        return self.diagram.node(
            ("\n" if self._is_upright else "   ").join(filter(None, [name, note])), **style
        )

    def _line(self, tail: str, head: str, ranks: int, legend: str = "", **style: str) -> None:
        out, into = self._ports
        self.diagram.edge(tail, head, legend, tailport=out, headport=into, minlen=str(ranks), **style)

    def _branches(self, place: Place[Feature]) -> None:
        parent, loose = self._boxes[place.item], 0  # the children that are left out, and in no drawn group
        for group in place.item.groups if place.children else ():
            boxes = [self._boxes[member] for member in group.members if member in self._boxes]
            size = len(group.members)
            if boxes and not (group.least in (0, size) and group.most >= size):
                fork = self._fork(group)
                self._line(parent, fork, 1, weight="10")
                for box in boxes + self._more(size - len(boxes)):
                    self._line(fork, box, 2)
                continue
            loose += size - len(boxes)
            legend, mark = (
                ("filled dot: mandatory", "dot") if group.least else ("empty dot: optional", "odot")
            )
            for box in boxes:
                self._line(parent, box, 3, legend, arrowhead=mark)
        for box in self._more(loose):
            self._line(parent, box, 3)

    def _more(self, left_out: int) -> list[str]:
        return [self.diagram.node(f"{left_out:,} more", **_MORE)] if left_out else []

    def _fork(self, group: Group) -> str:
        if (group.least, group.most) == (1, 1):
            colour, legend = "white", "empty triangle: an alternative, of which exactly one is selected"
        elif group.least == 1 and group.most >= len(group.members):
            colour, legend = "black", "filled triangle: an or-group, of which at least one is selected"
        else:
            legend = "[m..n]: a group, of which from m to n are selected"
            return self.diagram.node(f"[{group.least}..{group.most}]", legend, shape="plain")
        size = {
            "fixedsize": "true",
            "width": "0.24",
            "height": "0.24",
            "orientation": "0" if self._is_upright else "90",
        }
        return self.diagram.node("", legend, shape="triangle", style="filled", fillcolor=colour, **size)


def dot(model: FeatureModel, drawn: list[Place[Feature]], shares: Marginals | None) -> str:
    return _Drawing(model, drawn, shares).diagram.source(_caption(model, shares))
