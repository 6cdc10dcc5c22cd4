"""A graph cut down to a readable size, in DOT."""

import heapq
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import pydot

_WIDEST = 8  # children that are drawn of one node
FONT = "Helvetica"
FOLDED = {
    "shape": "folder",
    "style": "filled",
    "fillcolor": "#f0f0f0",
    "color": "#909090",
    "fontcolor": "#505050",
}


@dataclass
class Link:
    target: Hashable
    label: str = ""
    style: dict[str, str] = field(default_factory=dict)
    legend: Sequence[str] = ()
    interest: int = 0  # the targets with the most are unfolded first


@dataclass
class Shape:
    label: str
    style: dict[str, str]
    links: Sequence[Link] = ()
    folded: str = ""  # its label as a box, if its links are not drawn
    legend: Sequence[str] = ()


def quoted(label: str, end: str = "\\n") -> str:
    """Quoted, so that Graphviz sees no escape, entity or markup in it."""
    shown = "".join(c if c.isprintable() or c == "\n" else "?" for c in label)
    return (
        '"' + shown.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", end) + '"'
    )


def _cut(
    roots: Sequence[Hashable], shape_of: Callable[[Any], Shape], urgent: Collection[Hashable], most: int
) -> dict[Hashable, Shape]:
    """The urgent nodes, then by interest, and else breadth first. Folded boxes count as nodes."""
    drawn = {root: shape_of(root) for root in roots}
    serial = count()
    queue = [(False, 0, next(serial), root) for root in roots]
    while queue:
        key = heapq.heappop(queue)[-1]
        shape = drawn[key]
        links = list(shape.links)
        if len(links) > _WIDEST:
            links = [
                *sorted(links, key=lambda link: link.target not in urgent)[: _WIDEST - 1],
                Link(("more", key)),
            ]
        new = {link.target: link.interest for link in links if link.target not in drawn}
        if len(drawn) + len(new) > most:
            legend = ["folder: the part below is not drawn; --max-nodes draws more"]
            drawn[key] = Shape(shape.folded, FOLDED, legend=legend)
            continue
        for target, interest in new.items():
            more = Shape(f"{len(shape.links) - _WIDEST + 1:,} more", FOLDED)
            drawn[target] = more if target == ("more", key) else shape_of(target)
            if drawn[target].links:
                heapq.heappush(queue, (target not in urgent, -interest, next(serial), target))
        shape.links = links
    return drawn


def dot(
    roots: Sequence[Hashable],
    shape_of: Callable[[Any], Shape],
    title: str,
    most: int,
    urgent: Collection[Hashable] = (),
) -> str:
    drawn = _cut(roots, shape_of, urgent, most)
    items: list[Shape | Link] = [*drawn.values(), *(link for shape in drawn.values() for link in shape.links)]
    legend = "".join(f"{line}\n" for line in dict.fromkeys(line for item in items for line in item.legend))
    graph = pydot.Dot(
        "nnf2trace", graph_type="digraph", fontname=FONT, fontsize="11", ranksep="0.35", nodesep="0.25"
    )
    for name, value in {
        "label": quoted(f"\n{title}\n\n{legend}", "\\l"),
        "labelloc": "b",
        "labeljust": "l",
    }.items():
        graph.set(name, value)
    graph.set_node_defaults(fontname=FONT, fontsize="11", margin="0.08,0.05", width="0.3", height="0.3")
    graph.set_edge_defaults(fontname=FONT, fontsize="9", arrowsize="0.6")
    names = {key: f"n{number}" for number, key in enumerate(drawn)}
    for key, shape in drawn.items():
        graph.add_node(pydot.Node(names[key], None, label=quoted(shape.label), **quoted_style(shape.style)))
    for key, shape in drawn.items():
        for link in shape.links:
            style = quoted_style(link.style)
            if link.label:  # flush left, so that each line is next to its own arc
                gap = " " * (1 + int(float(link.style.get("penwidth", 1)) / 3))
                style["label"] = quoted("".join(f"{gap}{line}\n" for line in link.label.split("\n")), "\\l")
            graph.add_edge(pydot.Edge(names[key], names[link.target], None, **style))
    return graph.to_string()


def quoted_style(style: dict[str, str]) -> dict[str, Any]:
    return {name: quoted(value) for name, value in style.items()}
