"""The fast checker of standard MICE. The native code finds faults; whether one is fatal is decided here."""

from collections.abc import Iterator
from functools import partial
from itertools import takewhile

from nnf2trace.checking import conditions, extraction, zero_claims
from nnf2trace.checking.fast.faults import NO_CLAIM, Fault, report
from nnf2trace.checking.fast.workers import Workers
from nnf2trace.checking.native._check import Clauses, Findings, MiceTrace
from nnf2trace.checking.verdict import Options, Verdict
from nnf2trace.core import numbers
from nnf2trace.core.errors import InputError, WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.formats.grammar import grammar
from nnf2trace.formats.source import Source


def check(formula: Formula, source: Source, options: Options) -> Verdict:
    mice, clock = grammar("mice"), source.clock
    trace = MiceTrace(mice.rules, Clauses(formula.variables, formula.clauses))

    errors: list[InputError] = []

    def parse(line: int, block: bytes) -> None:
        if bad_line := trace.parse(block, line):
            errors.append(mice.syntax_error(block, line, bad_line, source.name))

    with Workers(options.jobs, clock, trace.stop) as workers:
        with clock.stage("reading the proof", lambda: source.done):
            workers.results(
                partial(parse, *block) for block in takewhile(lambda _: not errors, source.blocks())
            )
            if errors:
                raise min(errors, key=lambda error: error.line or 0)
            report(workers.call(trace.link))

        with clock.stage("checking", lambda: trace.done):
            findings = workers.results([trace.examine] * options.jobs)
            faults = [Fault(*fault) for found in findings for fault in found.faults]
        reproved = set()
        faults += _wrong_counts(trace, findings, clock)
        # The rules take proper assumptions for granted, so a fault there comes first, as in the plain checker.
        for fault in sorted(faults, key=lambda fault: (fault.condition != "assumption", fault)):
            claim = fault.claim
            try:
                fault.report()
            except WrongProof as error:
                if options.strict or claim == NO_CLAIM:
                    raise
                if claim not in reproved:
                    clock.tick()
                    zero_claims.reprove(
                        error, partial(trace.clauses, claim), partial(trace.refute, claim), clock
                    )
                    reproved.add(claim)
        report(trace.cycles())
    root = trace.root()
    if root == NO_CLAIM:
        conditions.broken("root", "trace", None)

    def derivation(claim: int) -> extraction.Step[int]:
        rule, _, stated, component, assumption, premises = trace.claim(claim)
        return extraction.Step(rule, component, numbers.integer(stated), assumption, premises)

    count = derivation(root).models
    return Verdict(
        count,
        count,
        lambda: extraction.dag(formula, root, derivation, clock),
        claims=(root, derivation),
        reproved=len(reproved),
    )


def _wrong_counts(trace: MiceTrace, findings: list[Findings], clock: Clock) -> Iterator[Fault]:
    """Among the claims whose arithmetic the native code could not confirm in a machine word."""
    for claim in sorted(claim for found in findings for claim in found.unconfirmed):
        clock.tick()
        rule, line, stated, *_ = trace.claim(claim)
        operands = map(numbers.integer, trace.operands(claim))
        count = sum(operands) if rule == "composition" else numbers.product(operands)
        if count != numbers.integer(stated):
            witness = numbers.shortened(numbers.digits(count))
            yield Fault(line, "count", rule, witness, claim if stated == "0" else NO_CLAIM)
            if stated != "0":
                return
