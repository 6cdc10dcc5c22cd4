"""Reading a picture back, from its DOT alone."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

_STATEMENT = re.compile(r"^n(\d+)(?: -> n(\d+))?\s*(?:\[(.*)\])?;$", re.MULTILINE)
_NUMBER = r"\d[\d.e+-]*"


@dataclass(eq=False)
class Drawn:
    """A node, or an arc to its `target`."""

    style: dict
    target: "Drawn | None" = None
    arcs: list = field(default_factory=list)

    @cached_property
    def lines(self):
        return [line.strip() for line in re.split(r"\\[nl]", self.style.get("label", "").removesuffix("\\l"))]

    def bounds(self, head=""):
        for line in self.lines:
            if found := re.fullmatch(rf"{head}({_NUMBER})(?: to ({_NUMBER}))?", line):
                return Fraction(found[1]), Fraction(found[2] or found[1])
        return {"⊤": (1, 1), "⊥": (0, 0)}.get(self.lines[0])

    def number(self, noun):
        found = re.search(rf"(\d+) {noun}", " ".join(self.lines))
        return int(found[1]) if found else 0


def read(picture):
    """Its nodes, the roots first."""
    nodes = {}
    for name, target, attributes in _STATEMENT.findall(picture.source):
        style = dict(re.findall(r'(\w+)="((?:[^"\\]|\\.)*)"', attributes))
        if target:
            nodes[name].arcs.append(Drawn(style, nodes[target]))
        else:
            nodes[name] = Drawn(style)
    return list(nodes.values())


def assert_no_child_exceeds_its_parent(nodes):
    """But for the factors of a product that may be 0."""
    for node in nodes:
        lower, upper = node.bounds() or (0, 0)
        for below in filter(None, [arc.target.bounds() for arc in node.arcs]):
            is_product = node.lines[0] == "∧d"
            assert below[0] <= lower or (is_product and lower == 0)
            assert below[1] <= upper or (is_product and upper == 0)
