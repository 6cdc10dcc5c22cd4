"""A fault tree: a box for each event, over the symbol of its cause. The gates are IEC 61025's rectangular ones."""

from collections.abc import Mapping
from textwrap import wrap

from nnf2trace.core.numbers import Number
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.drawing import words
from nnf2trace.drawing.diagram import Diagram, Place, cut
from nnf2trace.drawing.words import Bounds
from nnf2trace.formats.models.circuit import Gate, Kind, Wire
from nnf2trace.formats.models.fault_tree import FaultTree

_SYMBOLS = {
    Kind.AND: ("&", "all inputs occur"),
    Kind.OR: ("≥1", "at least one input occurs"),
    Kind.NOT: ("not", "the input does not occur"),
    Kind.NAND: ("nand", "not all inputs occur"),
    Kind.NOR: ("nor", "no input occurs"),
    Kind.XOR: ("xor", "an odd number of the inputs occurs"),
    Kind.IFF: ("iff", "an even number of the inputs does not occur"),
    Kind.IMPLY: ("⇒", "the right input occurs, or the left one does not"),
}
_COLOURS = {Kind.AND: "#d6e6fa", Kind.OR: "#ffe9b0"}
_SMALL = {"fixedsize": "true", "width": "0.36", "height": "0.36", "style": "filled", "fillcolor": "white"}
_MORE = "triangle: what is below is not drawn; --max-nodes draws more, and --top another part"


def places(tree: FaultTree, most: int) -> list[Place[Wire]]:
    return cut(tree.top, lambda wire: tree.circuit.gates[wire].inputs, most)


def _gate_symbol(gate: Gate) -> tuple[str, str]:
    """With its line of the legend."""
    if gate.kind in _SYMBOLS:
        sign, meaning = _SYMBOLS[gate.kind]
        return sign, f"{sign}: {meaning}"
    if gate.most >= len(gate.inputs):
        return f"≥{gate.least}", f"≥{gate.least}: at least {gate.least} of the inputs occur"
    sign = f"{gate.least}..{gate.most}"
    return sign, f"{sign}: from {gate.least} to {gate.most} of the inputs occur"


def _symbol(diagram: Diagram, place: Place[Wire], gate: Gate, group: str) -> str:
    if gate.kind is Kind.INPUT:
        return diagram.node("", "circle: a basic event", shape="circle", group=group, **_SMALL)
    if not gate.inputs:
        value, legend = "TF"[gate.kind is Kind.OR], "house: an event that is set to true (T) or false (F)"
        return diagram.node(value, legend, shape="house", group=group, **_SMALL)
    if place.is_repeat:
        legend = "grey triangle: the same event is unfolded elsewhere in the picture"
        return diagram.node("", legend, shape="triangle", group=group, **_SMALL | {"fillcolor": "#c0c0c0"})
    if not place.children:
        return diagram.node("", _MORE, shape="triangle", group=group, **_SMALL)
    colour = _COLOURS.get(gate.kind, "#e2cdf5")
    return diagram.node(
        *_gate_symbol(gate), shape="box", style="filled", fillcolor=colour, width="0.45", group=group
    )


def _chance(lower: Number, upper: Number) -> str:
    """Never rounded to 1."""
    if lower == upper != 1 and words.number(lower) == "1":
        return f"1 - {words.number(1 - lower)}"
    return words.bounds(lower, upper)


def _description(tree: FaultTree, event: Wire, probability: Bounds | None) -> str:
    label = wrap(tree.labels[event], 22, max_lines=3, placeholder="…")
    return words.lines(
        words.variable(event, tree.circuit.names), *label, _chance(*probability) if probability else ""
    )


def dot(tree: FaultTree, drawn: list[Place[Wire]], probabilities: Mapping[Wire, Bounds]) -> str:
    """`probabilities` are of the gates, and certified."""
    diagram, names = Diagram(splines="line", ranksep="0.16", nodesep="0.14"), tree.circuit.names
    known = {**{wire: (p, p) for wire, p in tree.probabilities.items()}, **probabilities}
    texts = {p.item: _description(tree, p.item, known.get(p.item)) for p in drawn if p.item in names}
    # Boxes of one height keep the lines clear of them.
    rows = max(len(text.splitlines()) for text in texts.values())
    height = f"{0.13 + 0.17 * rows:.2f}"  # in inches
    heads: dict[
        Place[Wire], tuple[str, int]
    ] = {}  # where a parent's line ends, and how many ranks it goes down
    for place in reversed(drawn):
        group = str(len(heads))
        symbol = _symbol(diagram, place, tree.circuit.gates[place.item], group)
        heads[place] = symbol, 3
        if place.item in texts:
            box = diagram.node(texts[place.item], shape="box", height=height, group=group)
            diagram.edge(box, symbol, weight="100")
            heads[place] = box, 2
        ends = [heads[child] for child in place.children]
        if ends and place.left_out:
            ends.append(
                (diagram.node(f"{place.left_out:,} more", shape="box", style="dashed", height=height), 2)
            )
        for head, ranks in ends:
            diagram.edge(symbol, head, minlen=str(ranks), tailport="s", headport="n")
    if probabilities:
        diagram.explain("box: an event and its probability; that of a gate is certified, and rounded here")
    events = words.counted(len(tree.events(Clock())), "basic event")
    return diagram.source([f"The fault tree of {words.variable(tree.top, names)}, with {events}"])
