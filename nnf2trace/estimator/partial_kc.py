"""PartialKC (Algorithm 1): rounds of MicroKC, and between them an attempt at the exact count."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from nnf2trace.estimator.findings import Findings, Moment
from nnf2trace.estimator.micro_kc import Coin, MicroKC
from nnf2trace.estimator.nodes import Side, children_first
from nnf2trace.model.numbers import log10, real
from nnf2trace.native._search import Brancher, Component, Logging, Outcome, Solver, Space
from nnf2trace.preprocessing.reduction import Reduction
from nnf2trace.runtime.clock import Clock, Progress
from nnf2trace.search.priorities import root_priorities
from nnf2trace.search.walk import UNLIMITED, Counter

_ROUND_EFFORT = 40_000_000  # rounds stop doubling here, so that the clock never cuts off much
_ROUND_SAMPLES = 2**20
_HEAD_START = 5_000_000  # easy formulas are counted before any sample is drawn


@dataclass(frozen=True)
class Settings:
    easy_bound: int | None = None
    exported: bool = False  # the DAG will be saved or proved
    memory: int = 4 * 2**30


class PartialKC:
    def __init__(self, reduction: Reduction, settings: Settings, coin: Coin, clock: Clock) -> None:
        formula = reduction.formula
        self.settings = settings
        self.clock = clock
        space = Space(formula.variables, formula.clauses, True, formula.shown)
        solver = Solver(space, Logging.NONE, clock.tick)
        solver.prefer(reduction.model)
        clock.stage(lambda: Progress("solving"))
        satisfiable = solver.derive((), space.whole, UNLIMITED) is Outcome.SATISFIABLE
        self._literals = tuple(solver.implied(space.whole))
        priorities = root_priorities(formula.variables, space, solver, clock).of
        # Of the memory, a fifth goes to each cache and two fifths to the DAG.
        self.micro = MicroKC(formula, priorities, settings.easy_bound, settings.memory // 5, coin, clock)
        self.micro.solver.prefer(reduction.model)
        weights = self.micro.weights
        self.scale = Fraction(real(reduction.factor), weights.denominator)
        brancher = Brancher(space, solver, priorities, not weights.of)
        self._exact = Counter(formula.variables, brancher, weights.of, settings.memory // 5, clock)
        self._space, self._solver = space, solver
        self._waiting: list[tuple[int, Component]] = []  # parts of the root, with their places in it
        self._begun = False  # whether the exact counter is in the last of them
        self.root = Side(0, (), refuted=True)
        if satisfiable:
            self.restart()
            self._line_up()
        self.findings = Findings(self.root.lower * self.scale, self.root.upper * self.scale, [], satisfiable)

    def restart(self) -> None:
        """Forgets the DAG, but for the known parts of its root."""
        micro, parts = self.micro, set(self.root.parts)
        micro.nodes = {key: node for key, node in micro.nodes.items() if node.known and node in parts}
        micro.bytes = 0
        root = Side(0)
        micro.explore(micro.space.whole, root, self._literals)
        self.root = root

    def _line_up(self) -> None:
        parts, _ = self._space.split(self._space.whole, self._literals)
        self._waiting = sorted(enumerate(parts), key=lambda item: -len(item[1].variables))

    def adopt_root(self) -> None:
        """After the root was replaced by that of an earlier run, which may have found more literals."""
        self._literals = self.root.literals or ()
        self._solver.imply(self._literals, self._space.whole, UNLIMITED)
        self._solver.derive((), self._space.whole, UNLIMITED)
        self._line_up()
        self.note_bounds()

    @property
    def closed(self) -> bool:
        return self.findings.lower == self.findings.upper

    def run(self, samples: int | None, needless: Callable[[], bool] = bool) -> None:
        """Until that many more samples are drawn, the DAG closes, or the clock interrupts."""
        micro, findings = self.micro, self.findings
        size, left = 1, UNLIMITED if samples is None else samples
        if self.settings.easy_bound is None:
            self._try_exact(_HEAD_START)
        while left and not self.closed and not needless():
            size, before = min(size, left), micro.effort
            estimate = micro.sample(self.root, size)
            findings.add(size, Fraction(int(estimate.numerator), int(estimate.denominator)) * self.scale)
            left -= size
            effort = micro.effort - before
            self.note_bounds()
            if left and self.settings.easy_bound is None:
                self._try_exact(effort)
            if micro.bytes > 2 * self.settings.memory // 5:
                self.restart()
            if not micro.proposal.on_trial:
                size = max(1, min(2 * size, _ROUND_SAMPLES, size * _ROUND_EFFORT // max(1, effort)))
        findings.spared += left if samples else 0

    def note_bounds(self, thorough: bool = False) -> None:
        for node in children_first(self.root) if thorough else ():
            node.update()
        self.findings.absorb(Findings(self.root.lower * self.scale, self.root.upper * self.scale))
        found = self.findings
        best = found.lower if self.closed else found.mean()
        found.history.append(
            Moment(self.clock.elapsed, log10(found.lower), log10(best or 0), log10(found.upper))
        )

    def _try_exact(self, effort: int) -> None:
        """Takes the root's open parts in turn, the smallest first."""
        while self._waiting:
            place, part = self._waiting[-1]
            node = self.root.parts[place]
            if not node.known:
                value = self._exact.resume(effort) if self._begun else self._exact.count(part, effort)
                self._begun = True
                if value is None:
                    break
                node.close(value)
            self._exact.abandon()
            self._waiting.pop()
            self._begun = False
        self.note_bounds()
