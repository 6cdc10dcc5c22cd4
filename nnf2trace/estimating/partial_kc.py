"""PartialKC (Algorithm 1): rounds of MicroKC, and between them work on the exact count and on an upper bound."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from nnf2trace.core.numbers import ln, real
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.runtime.deadline import Deadline
from nnf2trace.core.sat import propose_model
from nnf2trace.core.weights import IntegerWeights
from nnf2trace.estimating.exact_attempt import ExactAttempt
from nnf2trace.estimating.findings import Findings
from nnf2trace.estimating.forms import Form, next_to_sample, share_known_parts, survivors
from nnf2trace.estimating.micro_kc import Coin, MicroKC
from nnf2trace.estimating.nodes import Side, children_first
from nnf2trace.proving import budgets
from nnf2trace.proving.native._search import Outcome
from nnf2trace.proving.preprocessing.reduction import Reduction
from nnf2trace.proving.relaxation.ladder import Relaxer
from nnf2trace.proving.search.walk import UNLIMITED, at_root

_ROUND_EFFORT = 30_000_000  # rounds stop growing here, so that the clock never cuts off much
_OWN_CONFLICTS = 10_000  # for a first model, before python-sat is asked
_ROUND_SAMPLES = 2**20
_GROWTH = 6  # a round is this many times smaller than all before it, since an interval needs many
_HEAD_START = 5_000_000  # easy formulas are counted before any sample is drawn
# Ratios of the interval's ends, and the least or the most that the exact attempt then gets, in the samples' efforts.
_PRECISE, _PRECISE_SHARE = 1.1, 4
_VAGUE, _VAGUE_SHARE = 2, 2
_FUTILE, _MANY_SAMPLES = 100, 50  # if they leave the ends this far apart, the tails are heavy
_MOST_SHARE = 10  # even with many helpers, which may be lost


@dataclass(frozen=True)
class Settings:
    easy_bound: int | None = None
    exported: bool = False  # the DAG will be saved or proved
    memory: int = budgets.DEFAULT_MEMORY
    confidence: float = 0.99
    relaxes: bool = True
    repeats: bool = False  # no choice may depend on the time
    counts: int = 1  # for how many samplers it attempts the exact count; 0 if another does


class PartialKC:
    """Until `begin` has found a model, the root is unexplored."""

    def __init__(self, reduction: Reduction, settings: Settings, coin: Coin, clock: Clock) -> None:
        formula = reduction.formula
        self.settings = settings
        self.clock = clock
        self.weights = IntegerWeights.shown_in(formula)
        self.scale = Fraction(real(reduction.factor), self.weights.denominator)
        self._unexplored = Side(self.weights.total(range(1, formula.variables + 1)))
        self.forms: list[Form] = []
        self.findings = Findings(Fraction(0), self.root.upper * self.scale)
        self.reduction = reduction
        self.effort = 0  # of all its work since it began
        self._coin = coin
        self._relaxer = Relaxer(reduction, clock)

    @property
    def root(self) -> Side:
        """Of the DAG that has counted most."""
        roots = [form.root for form in self.forms] or [self._unexplored]
        return roots[0] if len(roots) == 1 else max(roots, key=lambda root: root.lower)

    def begin(self) -> None:
        formula, clock, memory = self.reduction.formula, self.clock, self.settings.memory
        space, solver = at_root(formula, clock)
        solver.prefer(self.reduction.model)
        with clock.stage("solving"):
            if (outcome := solver.derive((), space.whole, _OWN_CONFLICTS)) is Outcome.UNDECIDED:
                solver.prefer(propose_model(formula.clauses, clock) or ())
                outcome = solver.derive((), space.whole, UNLIMITED)
            self.findings.satisfiable = outcome is Outcome.SATISFIABLE
        if not self.findings.satisfiable:
            self._unexplored.refute()
            return self.note_bounds()
        model = solver.model(space.whole)
        self.findings.tighten(self.weights.product(model) * self.scale, self.findings.upper)
        self._literals = tuple(solver.implied(space.whole))
        # Of the memory, a fifth goes to each cache and two fifths to the DAG.
        self.exact = ExactAttempt(
            formula, space, solver, self.weights.of, memory // 5, clock, repeats=self.settings.repeats
        )
        self.micro = MicroKC(
            formula,
            self.weights,
            self.exact.priorities,
            self.settings.easy_bound,
            memory // 5,
            self._coin,
            clock,
        )
        self.micro.solver.prefer(model)
        self._restart(self.micro.first_forms)
        self.adopt(self.micro.first_forms)

    def _restart(self, forms: list[Form]) -> None:
        """Forgets their DAGs, but for the known parts of the roots."""
        micro = self.micro
        micro.bytes = 0
        for form in forms:
            micro.form, parts, root = form, set(form.root.parts), Side(0)
            form.nodes = {key: node for key, node in form.nodes.items() if node.known and node in parts}
            micro.explore(micro.space.whole, root, self._literals)
            form.root = root

    def adopt(self, forms: list[Form]) -> None:
        """Also one whose DAG is that of an earlier run."""
        self.forms = forms
        self._literals = self.root.literals or ()
        self.exact.line_up(self._literals)
        self.note_bounds()

    @property
    def relaxing_effort(self) -> int:
        return int(budgets.RELAXING_BETWEEN_SAMPLES * self.effort)

    @property
    def search_leads(self) -> bool:
        """Whether the exact attempt has counted more than the DAG holds."""
        return self.root.literals is None or (not self.root.known and self.exact.lower > self.root.lower)

    def run(
        self,
        samples: int | None,
        needless: Callable[[], bool] | None = None,
        deadline: Deadline | None = None,
    ) -> None:
        """Until that many more samples are drawn, the bounds meet, or the clock interrupts.

        It plans for the `deadline`, which may be sooner than the clock's.
        """
        deadline = deadline or self.clock.deadline
        findings, began = self.findings, deadline.elapsed
        size, drawn, left = 1, 0, UNLIMITED if samples is None else samples
        counts = self.settings.counts if self.settings.easy_bound is None else 0
        if counts and not findings.closed:
            self._count(_HEAD_START)
        while left and not findings.closed and not (needless and needless()):
            size = min(size, left)
            effort = self._round(size)
            drawn, left = drawn + size, left - size
            # With a number of samples, no choice may depend on the time.
            pace = self.effort / (deadline.elapsed - began)
            ahead = left * effort / size if samples else pace * deadline.left
            exact = int(min(counts * self._earned(ahead), _MOST_SHARE) * effort) if counts and left else 0
            if exact and not findings.closed:
                self._count(exact)
                if samples is None:
                    self.exact.look_again(deadline)
            if self.settings.relaxes and findings.upper > 2 * findings.best():
                self._relax(int(budgets.RELAXING_BETWEEN_SAMPLES * (effort + exact)))
            if self.micro.bytes > 2 * self.settings.memory // 5:
                self._restart(self.forms)
            most = min(_ROUND_SAMPLES, 2 * size, size * _ROUND_EFFORT // max(1, effort))
            on_trial = any(form.proposal.on_trial for form in self.forms)
            size = 1 if on_trial else max(1, min(2 + drawn // _GROWTH, most))
        findings.spared += left if samples else 0

    def note_bounds(self, thorough: bool = False) -> None:
        for node in children_first(self.root) if thorough else ():
            node.update()
        self.findings.tighten(self.root.lower * self.scale, self.root.upper * self.scale)
        self.findings.record(self.clock.deadline.elapsed, self.settings.confidence)

    def _round(self, size: int) -> int:
        """Returns its effort."""
        before = self.micro.effort
        estimate = self.micro.sample(next_to_sample(self.forms), size)
        self.findings.add(size, Fraction(int(estimate.numerator), int(estimate.denominator)) * self.scale)
        self.note_bounds()
        if len(self.forms) > 1:
            share_known_parts(self.forms)
            self.forms = survivors(self.forms)
        self.effort += self.micro.effort - before
        return self.micro.effort - before

    def _earned(self, ahead: float) -> float:
        """By the exact attempt's progress, and by what more samples would be worth."""
        findings = self.findings
        share = self.exact.earned(ln(findings.best() / self.scale), ahead)
        low, high = findings.history[-1].interval
        width = math.inf if low is None or high is None else high - low
        if width < math.log10(_PRECISE):
            return max(share, _PRECISE_SHARE)
        is_overtaken = _VAGUE * self.exact.lower * self.scale > findings.summary.centre()
        is_futile = width > math.log10(_FUTILE) and findings.samples >= _MANY_SAMPLES
        return share if width < math.log10(_VAGUE) or is_overtaken or is_futile else min(share, _VAGUE_SHARE)

    def _count(self, effort: int) -> None:
        self.effort += effort
        self.exact.advance(self.root, effort)
        share_known_parts(self.forms)
        lower = max(self.exact.lower, self.root.lower)
        self.findings.tighten(lower * self.scale, self.root.upper * self.scale)

    def _relax(self, effort: int) -> None:
        self.effort += effort
        self._relaxer.advance(effort)
        if found := self._relaxer.found:
            self.findings.tighten(self.findings.lower, found[-1].upper * real(self.reduction.factor))
