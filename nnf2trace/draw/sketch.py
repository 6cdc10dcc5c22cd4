"""A graph cut down to a readable size, in DOT."""

from collections import deque
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pydot

_WIDEST = 8  # children that are drawn of one node
_FONT = "Helvetica"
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


@dataclass
class Shape:
    label: str
    style: dict[str, str]
    links: Sequence[Link] = ()
    folded: str = ""  # its label as a box, if its links are not drawn
    legend: Sequence[str] = ()


def _text(label: str, end: str = "\\n") -> str:
    """Quoted, so that Graphviz sees no escape, entity or markup in it."""
    shown = "".join(c if c.isprintable() or c == "\n" else "?" for c in label)
    return (
        '"' + shown.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", end) + '"'
    )


def _cut(
    root: Hashable, shape_of: Callable[[Any], Shape], urgent: Collection[Hashable], most: int
) -> dict[Hashable, Shape]:
    """Breadth first, but the urgent nodes before all others. Folded boxes count as nodes."""
    drawn = {root: shape_of(root)}
    queue = deque([root])
    while queue:
        key = queue.popleft()
        shape = drawn[key]
        links = list(shape.links)
        if len(links) > _WIDEST:
            links = [
                *sorted(links, key=lambda link: link.target not in urgent)[: _WIDEST - 1],
                Link(("more", key)),
            ]
        new = [target for target in dict.fromkeys(link.target for link in links) if target not in drawn]
        if len(drawn) + len(new) > most:
            drawn[key] = Shape(shape.folded, FOLDED, legend=["folder: the part below is not drawn"])
            continue
        for target in new:
            more = Shape(f"{len(shape.links) - _WIDEST + 1:,} more", FOLDED)
            drawn[target] = more if target == ("more", key) else shape_of(target)
            if drawn[target].links:
                (queue.appendleft if target in urgent else queue.append)(target)
        shape.links = links
    return drawn


def dot(
    root: Hashable, shape_of: Callable[[Any], Shape], title: str, most: int, urgent: Collection[Hashable] = ()
) -> str:
    drawn = _cut(root, shape_of, urgent, most)
    legend = "".join(
        f"{line}\n" for line in dict.fromkeys(line for shape in drawn.values() for line in shape.legend)
    )
    graph = pydot.Dot(
        "nnf2trace", graph_type="digraph", fontname=_FONT, fontsize="11", ranksep="0.35", nodesep="0.25"
    )
    for name, value in {
        "label": _text(f"\n{title}\n\n{legend}", "\\l"),
        "labelloc": "b",
        "labeljust": "l",
    }.items():
        graph.set(name, value)
    graph.set_node_defaults(fontname=_FONT, fontsize="11", margin="0.06,0.04", width="0.3", height="0.3")
    graph.set_edge_defaults(fontname=_FONT, fontsize="9", arrowsize="0.6")
    names = {key: f"n{number}" for number, key in enumerate(drawn)}
    for key, shape in drawn.items():
        graph.add_node(pydot.Node(names[key], None, label=_text(shape.label), **_quoted(shape.style)))
    for key, shape in drawn.items():
        for link in shape.links:
            label = {"label": f" {link.label}".replace("\n", "\n ")} if link.label else {}
            graph.add_edge(pydot.Edge(names[key], names[link.target], None, **_quoted(link.style | label)))
    return graph.to_string()


def _quoted(style: dict[str, str]) -> dict[str, Any]:
    return {name: _text(value) for name, value in style.items()}
