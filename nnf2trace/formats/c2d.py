"""The NNF format of c2d, dsharp, miniC2D and early d4."""

from collections.abc import Iterator, Sequence

from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.listing import Listing
from nnf2trace.formats.source import Source
from nnf2trace.model.dag import Dag, Kind, Node, opposed
from nnf2trace.model.formula import Literals


def read(source: Source) -> Dag:
    listing = Listing(source)
    variables = None
    for rule, line, *values in grammar("c2d").rows(source):
        if rule == "header":  # dsharp's number of edges is wrong, so nobody's is read
            listing.header(line, values[0])
            variables = values[2]
        elif rule == "literal":
            listing.add(len(listing.nodes), Node(Kind.DECOMPOSED, (), line, (values[0],)))
        elif rule != "comment":
            *_, stated, children = values  # nor is its decision variable
            if stated != len(children):
                raise source.error(f"the node announces {stated} children, but has {len(children)}", line)
            kind = Kind.DECOMPOSED if rule == "conjunction" else Kind.DECISION
            listing.add(len(listing.nodes), Node(kind, [((), child) for child in children], line))
    return Dag(listing.finished(), "c2d", variables, source.name)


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
