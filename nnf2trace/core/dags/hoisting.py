"""A BDD has a literal where its order says, however early that is implied. A walk is better off with it at once.

Until it has the literal, it keeps clauses that the literal would satisfy, and so meets each node with many formulas.
"""

from array import array

from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.native import _form
from nnf2trace.core.runtime.clock import Clock

_GROWTH, _FEW = 16, 1_000_000  # how many literals the result may have: for each arc, and in any case


def hoisted(dag: Dag, clock: Clock) -> Dag:
    """Of a valid DAG without kernels or leaves. It has the same nodes, and is the same DAG if it would grow much."""
    flat = dag.flat
    found = _form.hoisted(flat, _FEW + _GROWTH * len(flat.children), clock.tick)
    if found is None:
        return dag
    own = flat.owned(len(flat.names) - 1)
    flat = flat._replace(
        literal_starts=array("i", found[0]),
        literals=array("i", found[1]),
        own_starts=array("i", [0]) * len(flat.names) + array("i", [len(own)]),
        own=own,
    )
    return Dag.of_arrays(flat, dag.format, dag.variables, dag.file)
