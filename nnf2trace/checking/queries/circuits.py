"""The circuit in a proof that the checker accepted.

A *term* is some literals, and a number of free variables that have no weights. A *sum* unites disjoint sets of
models, and a *product* joins models over disjoint variables. A *kernel* extends its core's models by literals that
equal some of the core's. A variable that has weights is never free: it is the sum of its two literals.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

from nnf2trace.checking import gates
from nnf2trace.checking.native._query import Circuit, Reader
from nnf2trace.checking.verdict import Verdict
from nnf2trace.core.dags.dag import Dag
from nnf2trace.core.dags.nodes import Kind
from nnf2trace.core.runtime.clock import Clock

TERM, SUM, PRODUCT, KERNEL = range(4)  # as in checking/native/query/circuit.hpp
FALSE = 0  # the gate


def accepted_circuit(
    verdict: Verdict, variables: int, hidden: set[int], weighted: Collection[int], clock: Clock
) -> Circuit:
    """Of the models that make its lower bound, on the variables that are not hidden."""
    reader = Reader(variables, list(hidden), sorted(weighted))
    if verdict.programs is None:
        programs = _programs(verdict.dag(), set(range(1, variables + 1)) - hidden, set(weighted))
    else:
        programs = (program.numbers for program in verdict.programs)
    for program in programs:
        clock.tick()
        reader.read(program)
    return reader.finish()


def replaced(circuit: Circuit) -> set[int]:
    """The variables that some kernel replaces."""
    return {abs(literal) for kernel in circuit.kernels() for literal in circuit.gate(kernel)[3][1::2]}


def _programs(dag: Dag, shown: set[int], weighted: set[int]) -> Iterator[list[int]]:
    """The gates that a mice+ trace would have for the graph of a MICE or CPOG proof, which has no complement."""
    from nnf2trace.core.dags.scopes import Scopes

    flat = dag.flat
    scopes = Scopes(flat)
    has_weights = scopes.mask(weighted & scopes.bits.keys())
    slots: dict[int, int] = {}  # for the nodes that are not false

    def branch(
        children: Sequence[int], literals: Sequence[int], free: int, listed: Iterable[int]
    ) -> list[int]:
        operands = [word for child in children for word in _gate(gates.REUSE, slots[child])]
        return operands + _gate(gates.BRANCH, len(children), literals, free, list(listed))

    for node in range(len(flat.names)):
        arms = scopes.add(node)
        if node not in scopes.of:
            continue
        if flat.kind(node) is Kind.DECOMPOSED:
            literals = [*flat.owned(node), *(literal for arc in arms for literal in flat.along(arc))]
            program = branch([flat.children[arc] for arc in arms], literals, 0, ())
        else:
            program = _gate(gates.EMPTY)
            for arc, arm in arms.items():
                free = scopes.of[node] & ~arm
                listed = scopes.members(free & has_weights)
                program += branch([flat.children[arc]], flat.along(arc), free.bit_count(), listed)
                program += _gate(gates.DECISION)
        slots[node] = len(slots)
        yield program + _gate(gates.KEEP, slots[node])
    root = len(flat.names) - 1
    outside = shown.difference(scopes.members(scopes.of.get(root, 0)))
    yield (
        branch([root], (), len(outside), sorted(outside & weighted)) if root in slots else _gate(gates.EMPTY)
    )


def _gate(
    kind: int, operand: int = 0, literals: Sequence[int] = (), free: int = 0, listed: Sequence[int] = ()
) -> list[int]:
    """As in checking/native/check/gates.hpp."""
    return [kind, operand, free, len(literals), len(listed), *literals, *listed]
