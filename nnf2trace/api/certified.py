"""One proof for many queries, and the way from a query's arguments to such a proof."""

from nnf2trace.api.arguments import checked, memory_size
from nnf2trace.api.assumptions import Assumed, assumptions, divided, refuse_hidden
from nnf2trace.api.inputs import (
    DagLike,
    FormulaLike,
    Shown,
    read_dag,
    read_formula,
    refuse_other_projection,
    refuse_shared_stdin,
)
from nnf2trace.certifying.circuit import certified_models
from nnf2trace.checking.queries.models import Models
from nnf2trace.core.count import Count
from nnf2trace.core.formula import Formula
from nnf2trace.core.results import Explanation, Marginals, Samples
from nnf2trace.core.runtime.clock import Clock, Reporter
from nnf2trace.formats.output import Output, writing
from nnf2trace.proving.prover import Plan


class Certified:
    """A formula's models, as a checker accepted them. `certified` makes one.

    Its methods are the functions of the same names, and need no further proof. Each may `assume` shown literals.
    """

    def __init__(self, models: Models) -> None:
        self._models = models

    def __repr__(self) -> str:
        return f"<Certified: {self.count()!r}>"

    def _under(self, assume: Assumed | None, clock: Clock) -> Models:
        formula = self._models.formula
        assumed = assumptions(formula, assume)
        refuse_hidden(formula, assumed, "this proof cannot tell; assume it in `certified`")
        return self._models.under(assumed, clock)

    @checked
    def count(self, *, assume: Assumed | None = None, timeout: float | None = None) -> Count:
        clock = Clock(timeout)
        return self._under(assume, clock).count(clock)

    @checked
    def marginals(
        self, *, assume: Assumed | None = None, timeout: float | None = None, progress: Reporter | None = None
    ) -> Marginals:
        from nnf2trace.checking.queries.marginals import marginals

        clock = Clock(timeout, progress)
        return marginals(self._under(assume, clock), clock)

    @checked
    def sample(
        self,
        output: Output | None = None,
        *,
        samples: int = 1,
        seed: int | None = None,
        assume: Assumed | None = None,
        timeout: float | None = None,
        progress: Reporter | None = None,
    ) -> Samples:
        from nnf2trace.checking.queries.sampling import sample

        clock = Clock(timeout, progress)
        with writing(output, clock) as write:
            return sample(self._under(assume, clock), samples, seed, None if output is None else write, clock)

    @checked
    def mpe(
        self, *, assume: Assumed | None = None, timeout: float | None = None, progress: Reporter | None = None
    ) -> Explanation:
        from nnf2trace.checking.queries.mpe import mpe

        clock = Clock(timeout, progress)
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
    preprocess: bool = True,
    memory: int | str | None = None,
    show: Shown | None = None,
    unprojected: bool = False,
) -> Certified:
    """Proves which the models are, by search or along a DAG, and keeps the circuit that the checker accepts.

    The result answers `count`, `marginals`, `sample` and `mpe`, under any assumptions on the shown variables.
    """
    refuse_shared_stdin(formula, dag)
    clock = Clock(timeout, progress)
    cnf = read_formula(
        formula, strict=strict, unweighted=unweighted, clock=clock, show=show, unprojected=unprojected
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
    assumed = assumptions(cnf, assume)
    advice = None if dag is None else read_dag(dag, clock=clock)
    if advice is not None:
        refuse_other_projection(advice, cnf)
    cnf, assumed = divided(cnf, assumed, advice)
    budget = None if memory is None else memory_size(memory)
    plan = Plan("mice+", advice, preprocess=preprocess, memory=budget, repeats=repeats)
    return certified_models(cnf, plan, clock).under(assumed, clock)
