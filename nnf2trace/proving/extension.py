"""Values for the hidden variables of some assignments, from a SAT solver. They are advice, which the queries test."""

from collections.abc import Sequence
from itertools import chain

from nnf2trace.checking.queries.columns import Columns, rows
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.assignments import tuples

_SLICE_CONFLICTS = 2_000
_SLICE_PROPAGATIONS = 1_000_000
_CLAUSES_PER_TICK = 4096
_DIGITS = bytes.maketrans(b"\0\1", b"01")


def extend(clauses: Sequence[Sequence[int]], shown: Columns, size: int, clock: Clock) -> Columns:
    """The columns of the clauses' other variables, so that each of the `size` assignments is a model."""
    is_shown = {*shown, *(-x for x in shown)}
    relevant = [clause for clause in clauses if not is_shown.issuperset(clause)]
    # Preprocessing leaves a unit clause for each variable that is gone, and mostly nothing else that is hidden.
    units = {clause[0] for clause in relevant if len(clause) == 1}
    pinned = {abs(literal): (1 << size) - 1 if literal > 0 else 0 for literal in units}
    rest = [clause for clause in relevant if units.isdisjoint(clause)]
    return pinned | _solved(rest, shown | pinned, size, clock) if rest else pinned


def _solved(clauses: Sequence[Sequence[int]], known: Columns, size: int, clock: Clock) -> Columns:
    """One call for each distinct assignment of the known variables that occur."""
    from pysat.solvers import Glucose42

    occurring = set(map(abs, chain.from_iterable(clauses)))
    given, sought = sorted(occurring & known.keys()), sorted(occurring - known.keys())
    dense = {sign * x: sign * number for number, x in enumerate(sought + given, 1) for sign in (1, -1)}
    cases = list(rows({x: known[x] for x in given}, size))
    found = dict.fromkeys(cases, b"0" * len(sought))
    with Glucose42() as solver:
        for number, clause in enumerate(clauses):
            solver.add_clause([dense[literal] for literal in clause])
            if number % _CLAUSES_PER_TICK == 0:
                clock.tick()
        for case, assumed in zip(found, tuples([dense[x] for x in given], found), strict=True):
            satisfiable = None
            while satisfiable is None:
                clock.tick()
                solver.conf_budget(_SLICE_CONFLICTS)
                solver.prop_budget(_SLICE_PROPAGATIONS + 10 * len(dense))
                # With `expect_interrupt` it releases the GIL, and leaves Ctrl-C to Python.
                satisfiable = solver.solve_limited(assumed, expect_interrupt=True)
            if satisfiable:
                found[case] = bytes([literal > 0 for literal in solver.get_model()[: len(sought)]])
    table = b"".join([found[case] for case in cases]).translate(_DIGITS)
    return {x: int(table[place :: len(sought)], 2) for place, x in enumerate(sought)}
