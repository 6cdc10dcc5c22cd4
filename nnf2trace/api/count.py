from collections.abc import Callable
from functools import partial

from nnf2trace.api.arguments import checked, memory_size
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, Write, writing
from nnf2trace.proving.plan import Options, Plan, Purpose, planned
from nnf2trace.proving.prover import prove


@checked
def count(
    formula: FormulaLike,
    *,
    engine: str = "search",
    trace: Output | None = None,
    format: str | None = None,
    strict: bool = False,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    preprocess: bool = True,
    memory: int | str | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
    assume: Assumed | None = None,
) -> Count:
    """The exact count, unverified. `trace` gets a proof of it, in `format` (by default mice).

    `engine` is search (with components and a cache), enumerate (model by model) or dp (over a
    tree decomposition). The search keeps to `memory`, such as "2G", and is preprocessed unless
    `preprocess` is false or the proof's format cannot follow.
    """
    if trace is None and format is not None:
        raise InputError("--format is that of the proof, so it needs --trace FILE")
    refuse_overwriting(trace, formula)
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
    purpose = Purpose.COUNT if trace is None else Purpose.KEEP
    options = Options(purpose, format, preprocess=preprocess, memory=memory_size(memory))
    plan = planned(asked(cnf, assume), None, options)
    with writing(trace, clock) as write:
        return _engine(engine)(plan, write, clock).of(cnf)


def _engine(name: str) -> Callable[[Plan, Write, Clock], Count]:
    if name == "dp":
        from nnf2trace.proving.engines import dynamic_programming

        return dynamic_programming.count
    if name == "enumerate":
        from nnf2trace.proving.engines import enumeration

        return enumeration.count
    return partial(prove, weigh=True)
