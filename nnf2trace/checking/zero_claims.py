"""Second chances for claims of 0 that do not follow by their rule, as the Rust nnf2trace writes them.

python-sat only proposes a refutation. The checker tests it like any other.
"""

from collections.abc import Callable, Iterable, Sequence

from nnf2trace.core.errors import WrongProof
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.sat import propose_refutation


def reprove(
    fault: WrongProof,
    clauses: Callable[[], Iterable[Iterable[int]]],
    refutes: Callable[[Sequence[Sequence[int]]], bool],
    clock: Clock,
) -> None:
    """Raises the fault again unless `refutes` accepts some steps. `clauses` include the assumption."""
    if refutes([]):
        return
    steps = propose_refutation(clauses(), clock)
    if steps is None:
        fault.message += "; and the 0 is false, for the component has a model under the assumption"
        raise fault
    if not refutes(list(steps)):
        fault.message += "; and the refutation that was found for its 0 does not check"
        raise fault
