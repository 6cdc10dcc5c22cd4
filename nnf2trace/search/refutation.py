"""Hard refutations, from python-sat."""

from collections.abc import Iterator, Sequence

from pysat.solvers import Glucose42

from nnf2trace.model.clock import Clock

_SLICE_CONFLICTS = 5_000


def lemmas(clauses: list[list[int]], given: Sequence[int], clock: Clock) -> Iterator[list[int]]:
    """Clauses over the other variables that lead to a refutation under `given`; none if there is a model.

    They are advice: nothing that is not derived again reaches a proof.
    """
    true = set(given)
    # An empty solver first, or the conflicts of the first clauses go unlogged.
    with Glucose42(with_proof=True) as solver:
        for clause in clauses:
            if true.isdisjoint(clause):
                solver.add_clause([literal for literal in clause if -literal not in true])
        satisfiable = None
        while satisfiable is None:
            clock.tick()
            solver.conf_budget(_SLICE_CONFLICTS)
            satisfiable = solver.solve_limited(expect_interrupt=True)
        proof = [] if satisfiable else solver.get_proof()
    for line in proof:
        if not line.startswith("d"):
            yield [int(word) for word in line.split()[:-1]]
