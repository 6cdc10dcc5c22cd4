"""The NNF format of c2d, dsharp, miniC2D and early d4."""

from nnf2trace.core.dags.dag import Dag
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
