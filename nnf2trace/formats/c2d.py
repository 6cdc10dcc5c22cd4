"""The NNF format of c2d, dsharp, miniC2D and early d4."""

from collections.abc import Iterator, Sequence

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind, opposed
from nnf2trace.core.formula import Literals
from nnf2trace.formats.flat_reader import bare, from_last_node, require_stated, scanned
from nnf2trace.formats.source import Source


def read(source: Source) -> Dag:
    """dsharp's number of edges and its decision variables are wrong, so nobody's are read."""
    reader = scanned(source, "c2d")
    found, stated, line = len(reader), reader.stated_nodes, reader.header_line
    if line and found == stated == 0:  # dsharp's file for true, and for false
        return bare(source, reader, "c2d", 0, line)
    if line and found > stated:
        source.notice(f"the header announces {stated} nodes, but the file has {found}; using them all", line)
    else:
        require_stated(source, found, stated, line)
    return from_last_node(source, reader, "c2d")


def lines(dag: Dag) -> Iterator[str]:
    listed: dict[tuple[str, tuple[int, ...] | None], int] = {}

    def add(head: str, children: Sequence[int] | None = None) -> int:
        return listed.setdefault((head, None if children is None else tuple(children)), len(listed))

    def arm(literals: Literals, child: int) -> int:
        children = [add(f"L {literal}") for literal in literals]
        if dag.nodes[child].arcs or not literals:
            children.append(number(child))
        return children[0] if len(children) == 1 else add("A", children)

    def number(name: int) -> int:
        """Constants are listed only where they are needed."""
        if name in numbers:
            return numbers[name]
        return add("O 0" if dag.nodes[name].kind is Kind.DECISION else "A", ())

    numbers: dict[int, int] = {}
    for name, node in dag.nodes.items():
        arms = [arm(*arc) for arc in node.arcs]
        if len(arms) == 1:
            numbers[name] = arms[0]
        elif arms and node.kind is Kind.DECISION:
            literal = opposed(node.arcs[0][0], node.arcs[1][0])
            numbers[name] = add(f"O {abs(literal)}", arms if literal > 0 else arms[::-1])
        elif arms:
            numbers[name] = add("A", arms)
    number(dag.root)
    yield f"nnf {len(listed)} {sum(len(children or ()) for _, children in listed)} {dag.variables}"
    for head, children in listed:
        yield head if children is None else " ".join(map(str, [head, len(children), *children]))
