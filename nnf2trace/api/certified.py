"""One proof for many queries, and the way from a query's arguments to such a proof."""

from collections.abc import Sequence

from nnf2trace.api.arguments import checked, memory_size
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.dags import DagLike, planned_along
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.inputs import refuse_shared_stdin
from nnf2trace.certifying.circuit import certified_models
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.count import Count
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.question import Survives
from nnf2trace.core.results import Explanation, Marginals, Samples
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.plan import Options, Purpose


class Certified:
    """A formula's models, as a checker accepted them. `certified` makes one.

    Its methods are the functions of the same names, and need no further proof. Each may `assume` shown literals.
    """

    def __init__(self, models: Models) -> None:
        self._models = models

    def __repr__(self) -> str:
        return f"<Certified: {self.count()!r}>"

    def _under(self, assume: Assumed | None, clock: Clock) -> Models:
        question = asked(self._models.formula, assume)
        question.refuse_hidden("this proof cannot tell; assume it in `certified`")
        return self._models.under(question.assumed, clock)

    @checked
    def count(self, *, assume: Assumed | None = None, timeout: float | None = None) -> Count:
        clock = Clock.start(timeout)
        return self._under(assume, clock).count(clock)

    @checked
    def marginals(
        self,
        *,
        only: Shown | None = None,
        assume: Assumed | None = None,
        timeout: float | None = None,
        progress: Reporter | None = None,
        verbose: Verbose = False,
    ) -> Marginals:
        from nnf2trace.checking.queries.marginals import marginals

        clock = Clock.start(timeout, progress, verbose)
        return marginals(self._under(assume, clock), wanted_variables(self._models.formula, only), clock)

    @checked
    def sample(
        self,
        output: Output | None = None,
        *,
        samples: int = 1,
        seed: int | None = None,
        csv: bool = False,
        assume: Assumed | None = None,
        timeout: float | None = None,
        progress: Reporter | None = None,
        verbose: Verbose = False,
    ) -> Samples:
        from nnf2trace.checking.queries.sampling import sample

        clock = Clock.start(timeout, progress, verbose)
        with writing(output, clock) as write:
            return sample(
                self._under(assume, clock), samples, seed, None if output is None else write, clock, csv=csv
            )

    @checked
    def mpe(
        self,
        *,
        assume: Assumed | None = None,
        timeout: float | None = None,
        progress: Reporter | None = None,
        verbose: Verbose = False,
    ) -> Explanation:
        from nnf2trace.checking.queries.mpe import mpe

        clock = Clock.start(timeout, progress, verbose)
        return mpe(self._under(assume, clock), clock)


@checked
def certified(
    formula: FormulaLike,
    dag: DagLike | None = None,
    *,
    assume: Assumed | None = None,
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
) -> Certified:
    """Proves which the models are, by search or along a DAG, and keeps the circuit that the checker accepts.

    The result answers `count`, `marginals`, `sample` and `mpe`, under any assumptions on the shown variables.
    """
    refuse_shared_stdin(formula, dag)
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
    return Certified(proved(cnf, dag, assume, preprocess, memory, clock, repeats=True))


def proved(
    cnf: Formula,
    dag: DagLike | None,
    assume: Assumed | None,
    preprocess: bool,
    memory: int | str | None,
    clock: Clock,
    repeats: bool = False,
) -> Models:
    """If it `repeats`, each run gives the same circuit, and so a seed the same samples."""
    question = asked(cnf, assume, Survives.VARIABLES)
    options = Options(
        Purpose.CHECK, complete=True, preprocess=preprocess, memory=memory_size(memory), repeats=repeats
    )
    return certified_models(planned_along(question, dag, options, clock), clock)


def wanted_variables(formula: Formula, only: Shown | None) -> Sequence[int]:
    if only is None:
        return formula.answered_variables()
    from nnf2trace.api.literals import variables

    wanted = variables(formula, only, "--only")
    for x in wanted:
        if not formula.shows(x):
            raise InputError(f"--only: variable {x} is hidden, so it has no marginal", formula.file)
    return wanted
