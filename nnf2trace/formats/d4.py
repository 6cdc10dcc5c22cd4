"""The Decision-DNNF format of d4."""

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.flat import FlatDag
from nnf2trace.formats.flat_reader import scanned
from nnf2trace.formats.source import Source


def read(source: Source) -> Dag:
    reader = scanned(source, "d4")
    orphans = reader.resolve()
    roots = [place for place in orphans if not reader[place].is_leaf]  # a leaf may be declared and unused
    if (zero := reader.place(0)) >= 0 and reader[zero].is_leaf:  # only Ganak has it, and puts the root first
        if dead := [reader[place] for place in roots if place]:
            more = f", nor {len(dead) - 1:,} more" * (len(dead) > 1)
            source.notice(
                f"taking the first node as the root; it does not reach node {dead[0].name}{more}",
                dead[0].line,
            )
        roots = [0]
    root, *others = roots or orphans or [0]  # with no orphan there is a cycle, which `flatten` finds
    flat = FlatDag(*reader.flatten(root))
    if others:
        first, second = reader[root], reader[others[0]]
        raise source.error(
            f"neither node {first.name} nor node {second.name} has a parent; is the file cut short?",
            second.line,
        )
    return Dag.of_arrays(flat, "d4", None, source.name)
