"""Refutations and models from python-sat. They are advice: every caller derives or checks them again."""

from collections.abc import Iterable, Iterator, Sequence

from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.foreign import awaited

_SLICE_CONFLICTS = 5_000
_SLICE_PROPAGATIONS = 1_000_000  # on a large formula, conflicts alone make a slice too long
_SLICE_WORK = 30_000_000  # conflicts times clauses, for CaDiCaL, which holds the GIL


def propose_refutation(clauses: Iterable[Iterable[int]], clock: Clock) -> Iterator[list[int]] | None:
    """The lemmas that the solver learns in refuting `clauses`, or None if they have a model."""
    from pysat.solvers import Glucose42

    # Glucose takes 150 bytes for each variable up to the largest, so it gets them without gaps.
    original = [0]
    dense: dict[int, int] = {}

    def renamed(literal: int) -> int:
        if literal not in dense:
            dense[abs(literal)], dense[-abs(literal)] = len(original), -len(original)
            original.append(abs(literal))
        return dense[literal]

    def lemma(line: str) -> list[int]:
        return [original[x] if x > 0 else -original[-x] for x in map(int, line.split()[:-1])]

    try:
        # An empty solver first, or the conflicts of the first clauses go unlogged.
        solver = Glucose42(with_proof=True)
    except OSError as error:
        raise InputError(f"python-sat needs a temporary file: {error.strerror}; set TMPDIR") from None
    with solver:
        for number, clause in enumerate(clauses):
            solver.add_clause(list(map(renamed, clause)))
            if number % 4096 == 0:
                clock.tick()
        satisfiable = None
        while satisfiable is None:
            clock.tick()
            solver.conf_budget(_SLICE_CONFLICTS)
            solver.prop_budget(_SLICE_PROPAGATIONS + 10 * len(original))
            # With `expect_interrupt` it releases the GIL, and leaves Ctrl-C to Python.
            satisfiable = solver.solve_limited(expect_interrupt=True)
        if satisfiable:
            return None
        proof = solver.get_proof()
        # Glucose ignores a failed write, and ends the proof of any search with the empty clause.
        if solver.accum_stats()["conflicts"] and proof[-1:] != ["0"]:
            raise InputError("python-sat's temporary file is cut short; free some disk space, or set TMPDIR")
    return (lemma(line) for line in proof if not line.startswith("d"))


def propose_model(clauses: Sequence[Sequence[int]], clock: Clock) -> list[int] | None:
    """None if there is none. CaDiCaL's local search and inprocessing find some that plain CDCL does not."""
    from pysat.solvers import Cadical195

    with Cadical195() as solver:
        for number, clause in enumerate(clauses):
            solver.add_clause(clause)
            if number % 4096 == 0:
                clock.tick()
        satisfiable = None
        while satisfiable is None:
            clock.tick()
            solver.conf_budget(min(_SLICE_CONFLICTS, 100 + _SLICE_WORK // (1 + len(clauses))))
            satisfiable = awaited(solver.solve_limited, clock)  # in the main thread it would take over Ctrl-C
        return list(solver.get_model()) if satisfiable else None
