"""The CCDD format of KCBox's Panini."""

from collections.abc import Iterator

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Arc, Kind, opposed
from nnf2trace.formats.flat_reader import bare, from_last_node, require_stated, scanned
from nnf2trace.formats.source import Source


def read(source: Source) -> Dag:
    reader = scanned(source, "ccdd")
    require_stated(source, len(reader), reader.stated_nodes, reader.header_line)
    if reader.only_literals:
        last = reader[len(reader) - 1]
        return bare(source, reader, "ccdd", last.name, last.line)
    return from_last_node(source, reader, "ccdd")


def lines(dag: Dag) -> Iterator[str]:
    listed = {"F": 0, "T": 1}

    def add(*words: object) -> int:
        return listed.setdefault(" ".join(map(str, words)), len(listed))

    def leaf(literal: int) -> int:
        return 2 * abs(literal) + (literal > 0)

    def conjunction(children: list[int]) -> int:
        needed = sorted(child for child in children if child != 1)
        return add("D", *needed) if len(needed) > 1 else needed[0] if needed else 1

    def arm(arc: Arc, decided: int = 0) -> int:
        return conjunction(
            [numbers[arc[1]], *(leaf(literal) for literal in arc[0] if abs(literal) != decided)]
        )

    for x in range(1, (dag.variables or 0) + 1):
        add(x, 1, 0)
        add(x, 0, 1)
    literals_end = len(listed)
    numbers: dict[int, int] = {}
    for name, node in dag.nodes.items():
        if node.equivalences:
            equivalences = [add(x, leaf(-literal), leaf(literal)) for x, literal in node.equivalences]
            numbers[name] = add("K", arm(node.arcs[0]), *equivalences)
        elif node.kind is Kind.DECISION and len(node.arcs) == 2:
            literal = opposed(node.arcs[0][0], node.arcs[1][0])
            low, high = node.arcs if literal < 0 else node.arcs[::-1]
            numbers[name] = add(abs(literal), arm(low, abs(literal)), arm(high, abs(literal)))
        else:
            numbers[name] = (
                conjunction(list(map(arm, node.arcs))) if node.arcs or node.kind is not Kind.DECISION else 0
            )
    body, root = list(listed), numbers[dag.root]
    if root < literals_end:  # Panini would stop here, and leave the reader to guess
        body.append(body[root] if root < 2 else f"D {root}")
    yield f"Maximum variable: {dag.variables}"
    yield f"Number of nodes: {len(body)}"
    yield from (f"{number}:\t{words} 0" for number, words in enumerate(body))
