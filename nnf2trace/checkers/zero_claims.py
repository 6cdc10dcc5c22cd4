"""Second chances for claims of 0 that do not follow by their rule, as the Rust nnf2trace writes them.

python-sat only proposes a refutation. The checker tests it like any other.
"""

from collections.abc import Callable, Iterable, Sequence

from nnf2trace.model.clock import Clock
from nnf2trace.model.errors import WrongProof

_SLICE_CONFLICTS = 5_000


def reprove(
    fault: WrongProof,
    clauses: Callable[[], Iterable[Iterable[int]]],
    refutes: Callable[[Sequence[Sequence[int]]], bool],
    clock: Clock,
) -> None:
    """Raises the fault again unless `refutes` accepts some steps. `clauses` include the assumption."""
    if refutes([]):
        return
    from pysat.solvers import Glucose42

    with Glucose42(with_proof=True) as solver:
        for clause in clauses():
            solver.add_clause(list(clause))
        satisfiable = None
        while satisfiable is None:
            clock.tick()
            solver.conf_budget(_SLICE_CONFLICTS)
            satisfiable = solver.solve_limited(expect_interrupt=True)
        lines = [] if satisfiable else solver.get_proof()
    if satisfiable:
        fault.message += "; and the 0 is false, for the component has a model under the assumption"
        raise fault
    if not refutes([[int(word) for word in line.split()[:-1]] for line in lines if line[0] != "d"]):
        fault.message += "; and the refutation that was found for its 0 does not check"
        raise fault
