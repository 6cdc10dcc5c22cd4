"""The SDD format of PySDD and the SDD library."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.formats.flat_reader import failing, feed, require_stated
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.native._dag import SddReader
from nnf2trace.formats.source import Source


def read(source: Source) -> Dag:
    """The vtree is in another file, so this one does not state its number of variables."""
    reader = SddReader(grammar("sdd").rules, failing(source))
    feed(reader, source.blocks(), source, "sdd")
    require_stated(source, len(reader), reader.stated_nodes, reader.header_line)
    return Dag.of_arrays(FlatDag(*reader.flatten()), "sdd", None, source.name)
