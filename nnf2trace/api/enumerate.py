from collections.abc import Iterator

from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.core.count import Count
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.engines.enumeration import Enumeration, write_cubes


@checked
def enumerate(
    formula: FormulaLike,
    output: Output | None = None,
    *,
    limit: int | None = None,
    strict: bool = False,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    assume: Assumed | None = None,
) -> Count:
    """Writes disjoint cubes that cover the models to `output`, as lines `v LITERALS 0`.

    If `limit` cubes or the timeout come first, the result is bounds. `cubes` yields them instead.
    """
    refuse_overwriting(output, formula)
    clock = Clock.start(timeout, progress, verbose)
    cnf = read_formula(
        formula,
        strict=strict,
        unweighted=unweighted,
        clock=clock,
        show=show,
        unprojected=unprojected,
        top=top,
        mission_time=mission_time,
    )
    cnf = asked(cnf, assume).by_clauses()
    with writing(output) as write:
        return write_cubes(cnf, write, limit, clock).of(cnf)


@checked
def cubes(
    formula: FormulaLike,
    *,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    assume: Assumed | None = None,
) -> Iterator[tuple[int, ...]]:
    """Disjoint partial assignments whose extensions are exactly the models, on the shown variables."""
    cnf = read_formula(
        formula, unweighted=True, show=show, unprojected=unprojected, top=top, mission_time=mission_time
    )
    enumeration = Enumeration(asked(cnf, assume).by_clauses(), Clock())
    return (cube for batch in enumeration.answers() for cube in batch)
