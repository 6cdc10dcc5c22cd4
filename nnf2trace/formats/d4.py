"""The Decision-DNNF format of d4."""

from collections.abc import Iterator

from nnf2trace.formats.grammar import Row, grammar
from nnf2trace.formats.source import Source
from nnf2trace.model.dag import Arc, Dag, Kind, Node

_KINDS = {
    "disjunction": Kind.DECISION,
    "false": Kind.DECISION,
    "conjunction": Kind.DECOMPOSED,
    "true": Kind.DECOMPOSED,
}


def read(source: Source) -> Dag:
    nodes: dict[int, Node] = {}
    arcs_of: dict[int, list[Arc]] = {}
    unusual: list[Row] = []  # arcs that have a flag, or come before their nodes
    flagged: set[int] = set()  # under -drat, each arc of these nodes starts with a cache flag
    children = set()
    for row in grammar("d4").rows(source):
        rule = row[0]
        if rule == "arc":
            _, _, parent, child, literals = row
            if parent in arcs_of and child in nodes and not flagged:
                arcs_of[parent].append((literals, child))
                children.add(child)
            else:
                unusual.append(row)
        elif rule != "comment":
            line, name = row[1], row[2]
            if name in nodes:
                raise source.error(f"node {name} is already defined on line {nodes[name].line}", line)
            arcs: list[Arc] = []
            nodes[name] = Node(_KINDS[rule], arcs, line)
            if len(row) > 3:  # not a leaf
                arcs_of[name] = arcs
                if row[3]:
                    flagged.add(name)
    for _, line, parent, child, literals in unusual:
        if parent not in arcs_of or child not in nodes:
            missing = parent if parent not in nodes else child
            fault = f"node {missing} is not defined" if missing not in nodes else f"node {parent} is a leaf"
            raise source.error(f"{fault}, but this arc goes from {parent} to {child}", line)
        arcs_of[parent].append((literals[1:] if parent in flagged else literals, child))
        children.add(child)
    roots = [name for name in nodes if name not in children]
    ordered = _children_first(source, nodes, roots)
    if len(ordered) < len(nodes):  # what no root reaches hangs from a cycle
        _children_first(source, nodes, list(nodes))
    if len(roots) > 1:
        roots = [name for name in roots if name in arcs_of] or roots  # a leaf may be declared and unused
        if len(roots) > 1:
            raise source.error(
                f"neither node {roots[0]} nor node {roots[1]} has a parent; is the file cut short?",
                nodes[roots[1]].line,
            )
        ordered = _children_first(source, nodes, roots)
    return Dag(ordered, "d4", None, source.name)


def _children_first(source: Source, nodes: dict[int, Node], roots: list[int]) -> dict[int, Node]:
    ordered: dict[int, Node] = {}
    entered = set()
    stack = list(roots)
    while stack:
        name = stack.pop()
        if name < 0:
            ordered[-name] = nodes[-name]
        elif name not in entered:
            entered.add(name)
            stack.append(-name)
            for _, child in nodes[name].arcs:
                if child not in ordered:
                    if child in entered:
                        raise source.error(f"a cycle: node {child} is its own descendant", nodes[child].line)
                    stack.append(child)
    return ordered


def lines(dag: Dag) -> Iterator[str]:
    """As in d4's own files, node 1 is a disjunction with one arc, and the root."""
    names = {name: number for number, name in enumerate(reversed(dag.nodes), 2)}
    yield "o 1 0"
    for name, number in names.items():
        node = dag.nodes[name]
        letters = "fo" if node.kind is Kind.DECISION else "ta"
        yield f"{letters[bool(node.arcs)]} {number} 0"
    for name, node in dag.nodes.items():
        for literals, child in node.arcs:
            yield " ".join(map(str, [names[name], names[child], *literals, 0]))
    yield "1 2 0"
