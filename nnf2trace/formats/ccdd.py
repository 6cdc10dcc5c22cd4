"""The CCDD format of KCBox's Panini."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.formats.flat_reader import bare, from_last_node, require_stated, scanned
from nnf2trace.formats.source import Source


def read(source: Source) -> Dag:
    reader = scanned(source, "ccdd")
    require_stated(source, len(reader), reader.stated_nodes, reader.header_line)
    if reader.only_literals:
        last = reader[len(reader) - 1]
        return bare(source, reader, "ccdd", last.name, last.line)
    return from_last_node(source, reader, "ccdd")
