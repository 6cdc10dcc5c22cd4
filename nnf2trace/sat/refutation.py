"""Refutations from python-sat. They are advice: every caller derives or checks them again."""

from collections.abc import Iterable, Iterator

from nnf2trace.runtime.clock import Clock

_SLICE_CONFLICTS = 5_000


def propose_refutation(clauses: Iterable[Iterable[int]], clock: Clock) -> Iterator[list[int]] | None:
    """The lemmas that the solver learns in refuting `clauses`, or None if they have a model."""
    from pysat.solvers import Glucose42

    # An empty solver first, or the conflicts of the first clauses go unlogged.
    with Glucose42(with_proof=True) as solver:
        for clause in clauses:
            solver.add_clause(list(clause))
        satisfiable = None
        while satisfiable is None:
            clock.tick()
            solver.conf_budget(_SLICE_CONFLICTS)
            satisfiable = solver.solve_limited(expect_interrupt=True)
        if satisfiable:
            return None
        proof = solver.get_proof()
    return ([int(word) for word in line.split()[:-1]] for line in proof if not line.startswith("d"))
