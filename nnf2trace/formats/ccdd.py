"""The CCDD format of KCBox's Panini."""

from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.listing import Listing
from nnf2trace.formats.source import Source
from nnf2trace.model.dag import Dag, Equivalence, Kind, Node
from nnf2trace.model.errors import WrongDag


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
