"""The CCDD format of KCBox's Panini."""

from collections.abc import Iterator

from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.listing import Listing
from nnf2trace.formats.source import Source
from nnf2trace.model.dag import Arc, Dag, Equivalence, Kind, Node, opposed
from nnf2trace.runtime.errors import WrongDag


def read(source: Source) -> Dag:
    """A file that ends with its literals does not say what it stands for: its root is an unknown leaf."""
    listing = Listing(source)
    nodes = listing.nodes
    variables = 0
    only_literals = True
    for rule, line, *values in grammar("ccdd").rows(source):
        if rule == "header":
            listing.header(line, values[0])
        elif rule in ("order", "maximum"):
            variables = max(variables, *values[0], 0) if rule == "order" else values[0]
        elif rule in ("true", "false"):
            only_literals &= values[0] < 2
            listing.add(values[0], Node(Kind.DECOMPOSED if rule == "true" else Kind.DECISION, (), line))
        elif rule == "decision":
            name, x, low, high = values
            variables = max(variables, x)
            if (name, low, high) in ((2 * x, 1, 0), (2 * x + 1, 0, 1)) and _has_constants(nodes):
                listing.add(name, Node(Kind.DECOMPOSED, (), line, (x if high else -x,)))
            else:
                only_literals = False
                listing.add(name, Node(Kind.DECISION, (((-x,), low), ((x,), high)), line))
        elif rule != "comment":
            only_literals = False
            name, *core, children = values
            if rule == "kernelized":
                equivalences = [_equivalence(source, nodes, name, line, child) for child in children]
                listing.add(name, Node(Kind.KERNELIZED, (((), core[0]),), line, (), equivalences))
            else:
                listing.add(name, Node(Kind.DECOMPOSED, [((), child) for child in children], line))
    reached = listing.finished()
    if only_literals:
        reached = {name: Node(Kind.UNKNOWN, (), node.line) for name, node in [reached.popitem()]}
    return Dag(reached, "ccdd", variables, source.name)


def _has_constants(nodes: dict[int, Node]) -> bool:
    """Whether nodes 0 and 1 are false and true."""
    if 0 not in nodes or 1 not in nodes:
        return False
    false, true = nodes[0], nodes[1]
    return (false.kind, true.kind) == (Kind.DECISION, Kind.DECOMPOSED) and not (false.arcs or true.arcs)


def _equivalence(source: Source, nodes: dict[int, Node], name: int, line: int, child: int) -> Equivalence:
    if child not in nodes:
        raise source.error(f"node {child} is not defined before its parent {name}", line)
    if nodes[child].kind is Kind.DECISION and nodes[child].arcs:
        (_, low), ((x,), high) = nodes[child].arcs
        match nodes[low].literals, nodes[high].literals:
            case (if_false,), (if_true,) if if_false == -if_true:
                return x, if_true
    raise WrongDag(f"node {name}: its child {child} is no literal equivalence", source.name, line)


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
