"""One proof for many queries."""

from collections.abc import Iterator

from nnf2trace.api.arguments import checked
from nnf2trace.api.assumptions import Assumed, asked
from nnf2trace.api.dags import DagLike
from nnf2trace.api.formulas import FormulaLike, Hours, Shown, read_formula
from nnf2trace.api.queries import proofs, refuse_clashes, refuse_csv_alone, searching, wanted_variables
from nnf2trace.checking.queries.models import Models, assuming
from nnf2trace.core.count import Count
from nnf2trace.core.numbers import brief
from nnf2trace.core.question import Survives
from nnf2trace.core.results import Explanation, Marginals, Samples
from nnf2trace.core.runtime.clock import Clock, Verbose
from nnf2trace.core.runtime.progress import Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.extension import extend


class Certified:
    """A formula's models, as a checker accepted them. `certified` makes one.

    Its methods are the functions of the same names, and need no further proof. Each may `assume` shown literals.
    """

    def __init__(self, *proofs: Models) -> None:
        """A file that `marginals` kept may hold several."""
        self._proofs = proofs
        self._formula = proofs[0].formula

    def __repr__(self) -> str:
        count, variables = self.count(), len(self._formula.answered_variables())
        return f"<Certified: {'weight' if count.weighted else 'count'} {brief(count.lower)}, {variables:,} variables>"

    def _under(self, assume: Assumed | None, clock: Clock) -> Iterator[Models]:
        question = asked(self._formula, assume)
        question.refuse_hidden("this proof cannot tell; assume it in `certified`")
        return assuming(self._proofs, question.assumed, clock)

    @checked
    def count(self, *, assume: Assumed | None = None, timeout: float | None = None) -> Count:
        """The count or weight of the models that hold what `assume` lists, such as "Motor,-Lights" or [5, -7]."""
        clock = Clock.start(timeout)
        return next(self._under(assume, clock)).count(clock)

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
        """For each shown variable, or `only` for some, the count of the models in which it is true."""
        from nnf2trace.checking.queries.marginals import marginals

        clock = Clock.start(timeout, progress, verbose)
        return marginals(self._under(assume, clock), wanted_variables(self._formula, only), clock)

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
        """Independent models, exactly uniform or by weight: `sample(samples=10, seed=1)`.

        They are written to `output` as lines `v LITERALS 0` or as `csv`, or else kept in the result.
        """
        from nnf2trace.checking.queries.sampling import sample

        refuse_csv_alone(output, csv=csv)
        clock = Clock.start(timeout, progress, verbose)
        with writing(output, clock) as write:
            models = next(self._under(assume, clock))
            return sample(models, samples, seed, extend, None if output is None else write, clock, csv=csv)

    @checked
    def mpe(
        self,
        *,
        assume: Assumed | None = None,
        timeout: float | None = None,
        progress: Reporter | None = None,
        verbose: Verbose = False,
    ) -> Explanation:
        """A heaviest model, and its weight. Its `assignment` is None if there is no model."""
        from nnf2trace.checking.queries.mpe import mpe

        clock = Clock.start(timeout, progress, verbose)
        return mpe(next(self._under(assume, clock)), extend, clock)


@checked
def certified(
    formula: FormulaLike,
    dag: DagLike | None = None,
    *,
    keep: Output | None = None,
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
    """Proves what the set of models is, by search or along a DAG, and keeps the circuit that the checker accepts.

    The result answers `count`, `marginals`, `sample` and `mpe`, under any assumptions on the shown variables.
    So the search eliminates none of those, and may take far longer than that of `sample` or `mpe`.
    `dag` may be a DAG to follow, or a proof that was kept. `keep` is where to keep the proof.
    """
    refuse_clashes(formula, dag, keep)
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
    options = searching(memory, preprocess=preprocess, repeats=True)
    with proofs(asked(cnf, assume, Survives.VARIABLES), dag, keep, options, clock) as found:
        return Certified(*found)
