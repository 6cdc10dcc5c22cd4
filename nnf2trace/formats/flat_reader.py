"""The compilers' DAG files, scanned straight into arrays."""

from collections.abc import Callable, Iterable

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.core.dags.nodes import Kind, Node
from nnf2trace.core.errors import InputError, WrongDag
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.native._dag import BddReader, Reader, SddReader
from nnf2trace.formats.source import Source

CAUSES = {
    "header": "there is already a header on line {}",
    "defined": "node {} is already defined on line {}",
    "late child": "node {} is not defined before its parent {}",
    "children": "the node announces {} children, but has {}",
    "no parent": "node {0} is not defined, but this arc goes from {0} to {1}",
    "no child": "node {1} is not defined, but this arc goes from {0} to {1}",
    "leaf": "node {0} is a leaf, but this arc goes from {0} to {1}",
    "cycle": "a cycle: node {} is its own descendant",
    "equivalence": "node {}: its child {} is no literal equivalence",
    "elements": "the node announces {} elements, but has {} numbers for their primes and subs",
    "fields": "a node is ID INDEX THEN ELSE, perhaps with one more field after ID, and this line has {} fields",
    "index": "node {}: its index must be a number below `.nsuppvars`, which is {}",
    "info": "the variable with index {} has another second field on line {}",
    "constant": "node {} is a constant other than 0 and 1, as in an ADD; dump a BDD",
    "zdd": "node {} is a constant of a ZDD; dump a BDD",
    "no node": "only nodes may come between `.nodes` and `.end`",
    "ended": "the BDD has ended on line {}; a file must hold just one",
}


def failing(source: Source) -> Callable[[str, int, int, int], None]:
    def fail(cause: str, line: int, first: int, second: int) -> None:
        kind = WrongDag if cause == "equivalence" else InputError
        raise kind(CAUSES[cause].format(first, second), source.name, line)

    return fail


def feed(
    reader: Reader | SddReader | BddReader, blocks: Iterable[tuple[int, bytes]], source: Source, format: str
) -> None:
    for line, block in blocks:
        if bad_line := reader.feed(block, line):
            raise grammar(format).syntax_error(block, line, bad_line, source.name)


def scanned(source: Source, format: str) -> Reader:
    reader = Reader(format, grammar(format).rules, failing(source))
    feed(reader, source.blocks(), source, format)
    return reader


def require_stated(source: Source, found: int, stated: int, header_line: int | None) -> None:
    if not header_line:
        raise source.error("the header with the number of nodes is missing")
    if found != stated:
        guess = "; is it cut short?" if found < stated else ""
        raise source.error(f"the file has {found} of {stated} nodes{guess}", header_line)
    if not found:
        raise source.error("the file has no nodes", header_line)


def from_last_node(source: Source, reader: Reader, format: str) -> Dag:
    reader.resolve()
    return Dag.of_arrays(FlatDag(*reader.flatten(len(reader) - 1)), format, reader.variables, source.name)


def bare(source: Source, reader: Reader, format: str, name: int, line: int) -> Dag:
    """A file that does not say what it stands for: its root is an unknown leaf. See proving/search/bare_dag.py."""
    return Dag({name: Node(Kind.UNKNOWN, (), line)}, format, reader.variables, source.name)
