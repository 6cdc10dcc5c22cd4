"""The fast checker of mice+. Native code checks the lines as they come, and their gates are run at once."""

from collections.abc import Iterable
from itertools import islice

from nnf2trace.checking import conditions, gates
from nnf2trace.checking.fast.faults import report
from nnf2trace.checking.gates import Gate
from nnf2trace.checking.native._check import Clauses, Evaluation, PlusTrace, Program
from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.checking.weighing import Weighing
from nnf2trace.core import numbers
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source

_LONG_PROGRAM = 1_500_000  # from here on, the time that it takes to load GMP does not matter


class _Bounds:
    """The two bounds under some weights. They are one evaluation until the trace has an unknown part."""

    def __init__(self, weights: dict[int, int], variables: int, only_upper: bool) -> None:
        self._bits = variables + sum(weight.bit_length() for weight in weights.values())
        self._before_gmp = _LONG_PROGRAM
        lower = Evaluation(weights, numbers.unit(self._bits, often=True))
        self._evaluations = [lower.upper() if only_upper else lower]
        self._has_upper = only_upper

    def run(self, program: Program, has_interval: bool, clock: Clock) -> None:
        if has_interval and not self._has_upper:
            self._has_upper = True
            self._evaluations.append(self._evaluations[0].upper())
        is_due = 0 <= self._before_gmp < len(program)
        self._before_gmp -= len(program)
        for evaluation in self._evaluations:
            if is_due:
                evaluation.convert(numbers.fastest_unit(self._bits))
            evaluation.run(program, clock.tick)

    def values(self) -> tuple[int, int]:
        return numbers.native(self._evaluations[0].value), numbers.native(self._evaluations[-1].value)


class Checker:
    """Takes a trace in blocks of whole lines, so a writer can check its own as it goes."""

    def __init__(
        self, formula: Formula, file: str, clock: Clock, keep_dag: bool = False, keep_relaxation: bool = False
    ) -> None:
        self._formula = formula
        self._file = file
        self._clock = clock
        self._keep_dag = keep_dag
        self._language = grammar("mice_plus")
        self._weighing = Weighing(formula)
        self._trace = PlusTrace(
            self._language.rules,
            Clauses(formula.variables, formula.clauses),
            None if formula.shown is None else list(formula.shown),
            bool(self._weighing.of),
            keep_dag,
        )
        self._bounds: list[_Bounds] = []  # on the count, and then on the weighted count if that differs
        self._programs: list[Program] = []  # of the first root branch
        self._relaxation: list[Program] | None = [] if keep_relaxation else None  # those of the second
        self._settled: tuple[int, int] | None = None  # in a relaxation, that branch's two lower bounds

    def feed(self, block: bytes, first_line: int) -> None:
        bad_line = self._trace.feed(block, first_line, self._catch_up)
        self._catch_up()
        if bad_line:
            raise self._language.syntax_error(block, first_line, bad_line, self._file)

    def _catch_up(self) -> None:
        """A fault pauses the native code, so all reweighings are of earlier lines.

        Gates come last: only those that follow the rules are sure to have values of a sane size.
        """
        trace = self._trace
        self._clock.tick()
        if trace.is_relaxed and self._settled is None:
            self._relax()
        for line, rule, first, second in trace.reweighings():
            self._reweigh(line, rule, first, second)
        report(trace.faults())
        if not (program := trace.program()):
            return
        weights = self._weighing.of
        if not self._bounds:
            self._bounds = [
                _Bounds(own, self._formula.variables, trace.is_relaxed)
                for own in ([{}, weights] if weights else [{}])
            ]
        for bounds in self._bounds:
            bounds.run(program, trace.has_interval, self._clock)
        may_refold = weights and trace.version == 1  # its kernels may need their cores again
        if (self._keep_dag or may_refold) and not trace.is_relaxed:
            self._programs.append(program)
        elif trace.is_relaxed and self._relaxation is not None:
            self._relaxation.append(program)

    def _relax(self) -> None:
        """The native code pauses before it relaxes, so the first root branch has been run to its end."""
        self._settled = self._bounds[0].values()[0], self._bounds[-1].values()[0]
        self._bounds = []
        self._weighing.relax()

    def _reweigh(self, line: int, rule: str, first: int, second: int) -> None:
        self._clock.tick()
        if rule == "hide":
            self._weighing.hide(line, first)
        elif rule == "hide_unit":
            self._weighing.hide_unit(first)
        elif rule == "hide_equivalent":
            self._weighing.hide_equivalent(first, second)
        else:
            self._weighing.replace(line, first, self._trace.version)

    def verdict(self) -> Verdict:
        """After the last block."""
        self._trace.finish()
        self._catch_up()
        (lower, upper), (lightest, heaviest) = self._bounds[0].values(), self._bounds[-1].values()
        lower, lightest = self._settled or (lower, lightest)
        line, *stated = self._trace.claim
        conditions.require_bounds(line, stated, lower, upper)
        formula, weighing, programs, clock = self._formula, self._weighing, self._programs, self._clock
        weighted = None
        if formula.weights is not None and not weighing.refolds:
            weighted = weighing.result(lightest, heaviest)
        hides = self._trace.shown_changed
        lower_dag, upper_dag = (
            gates.extractor(lambda: _circuit(programs, clock), formula, hides, side, self._file, clock)
            for side in (False, True)
        )
        kept = programs if self._keep_dag else None
        own_upper_dag = None if self._trace.is_relaxed else upper_dag
        return Verdict(
            lower,
            upper,
            lower_dag,
            own_upper_dag,
            weighted=weighted,
            programs=kept,
            changes=self._trace.changes,
            left=self._trace.left,
        )

    def circuits(self) -> list[list[Gate]]:
        """After the verdict: the gates of each root branch that was kept, whatever the steps hid."""
        return [
            _circuit(programs, self._clock) for programs in (self._programs, self._relaxation) if programs
        ]


def _circuit(programs: Iterable[Program], clock: Clock) -> list[Gate]:
    """Runs the stack machine on the gates' own numbers."""
    circuit: list[Gate] = []
    stack: list[int] = []
    slots: dict[int, int] = {}
    for program in programs:
        clock.tick()
        words = iter(program.numbers)
        for kind, operand, free, fixed, listed in zip(*[words] * 5, strict=True):
            literals = tuple(islice(words, fixed + listed))[:fixed]
            if kind == gates.KEEP:
                slots[operand] = stack[-1]
            elif kind == gates.REUSE:
                stack.append(slots[operand])
            elif kind != gates.FORGET:
                first = len(stack) - {gates.DECISION: 2, gates.KERNEL: 1}.get(kind, operand)
                circuit.append(Gate(kind, stack[first:], literals, free))
                stack[first:] = [len(circuit) - 1]
    if not circuit:
        raise ValueError("the DAG of a mice+ trace is kept only if `verify` is given keep_dag")
    return circuit


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    with source.clock.stage("checking", lambda: source.done):
        checker = Checker(formula, source.name, source.clock, options.keep_dag)
        for line, block in source.blocks():
            checker.feed(block, line)
        return checker.verdict()
