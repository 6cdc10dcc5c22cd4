from importlib import import_module

from nnf2trace.api.arguments import checked, memory_size
from nnf2trace.api.assumptions import Assumed, assuming
from nnf2trace.api.inputs import FormulaLike, Shown, read_formula, refuse_overwriting
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError
from nnf2trace.core.runtime.clock import Clock, Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.prover import Plan, default_format

_MODULES = {"search": "searching", "enumerate": "enumeration", "dp": "dynamic_programming"}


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
    preprocess: bool = True,
    memory: int | str | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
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
    clock = Clock(timeout, progress)
    cnf = read_formula(
        formula, strict=strict, unweighted=unweighted, clock=clock, show=show, unprojected=unprojected
    )
    cnf = assuming(cnf, assume)
    chosen = None if trace is None else format or default_format(cnf, kept=True)
    plan = Plan(chosen, preprocess=preprocess, memory=None if memory is None else memory_size(memory))
    with writing(trace, clock) as write:
        result: Count = import_module(f"nnf2trace.proving.engines.{_MODULES[engine]}").count(
            cnf, plan, write, clock
        )
    return result.of(cnf)
