"""The NNF format of c2d, dsharp, miniC2D and early d4."""

from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.listing import Listing
from nnf2trace.formats.source import Source
from nnf2trace.model.dag import Dag, Kind, Node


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
