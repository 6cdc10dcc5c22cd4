from nnf2trace.api.arguments import checked
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_overwriting
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.models.export import dimacs_lines
from nnf2trace.formats.output import Output, write_chunks, writing


@checked
def encode(
    formula: FormulaLike,
    output: Output | None = None,
    *,
    unweighted: bool = False,
    timeout: float | None = None,
    progress: Reporter | None = None,
    verbose: Verbose = False,
    show: Shown | None = None,
    unprojected: bool = False,
    top: str | None = None,
    mission_time: Hours | None = None,
) -> Formula:
    """The formula of a fault tree or a feature model, which is written to `output` as DIMACS.

    It is the very formula that a proof about the model is about. Its `origin` names the encoding and its version.
    """
    refuse_overwriting(output, formula)
    clock = Clock.start(timeout, progress, verbose)
    cnf = read_formula(
        formula,
        unweighted=unweighted,
        clock=clock,
        show=show,
        unprojected=unprojected,
        top=top,
        mission_time=mission_time,
    )
    if cnf.origin is None:
        raise InputError("this is a CNF already; `encode` takes a fault tree or a feature model", cnf.file)
    if output is not None:
        with writing(output, clock) as write, clock.stage("writing"):
            write_chunks((f"{line}\n".encode() for line in dimacs_lines(cnf)), write, clock)
    return cnf
