"""The numbers that a run ends with."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace
from fractions import Fraction

from nnf2trace.core.count import Count
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import Number, plain, real, significant
from nnf2trace.core.results import Estimate, IntervalKind
from nnf2trace.estimating import statistics
from nnf2trace.estimating.findings import Findings


def result(
    bounds: Count, findings: Findings, limited: bool, confidence: float, *, unbiased: bool
) -> Estimate:
    lower, upper = real(bounds.lower), real(bounds.upper)
    findings.tighten(Fraction(lower), Fraction(upper))  # the proof's may be the better
    statistic = findings.statistic(limited)

    def tidy(x: Fraction, whole: Callable[[Fraction], int]) -> Number:
        x = significant(x) if findings.lower < x < findings.upper else x
        return plain(min(findings.upper, max(findings.lower, x if bounds.weighted else whole(x))))

    probable = lower
    if bounds.count is None and findings.rounds:
        betted = statistics.probable_lower(findings.rounds, statistic, confidence)
        probable = min(
            upper, max(probable, significant(betted, 15, -1) if bounds.weighted else math.ceil(betted))
        )
    best, interval = tidy(findings.best(), round), None
    kind: IntervalKind | None = None
    if ends := findings.interval(confidence):
        interval = tidy(ends[0], math.floor), tidy(ends[1], math.ceil)
        kind = "approximate"
    elif upper <= statistics.WIDEST * probable:
        interval, best = (plain(probable), plain(upper)), max(best, plain(probable))
        kind = "guaranteed"
    if interval == (lower, upper):
        kind = "certain"
    if interval is None or not (findings.samples or findings.closed):
        cause = "the samples cannot tell how close it is" if findings.samples else "no sample was finished"
        notify(f"the estimate may be far too low: {cause}; try a longer run")
    return Estimate(
        **asdict(replace(bounds, lower=plain(lower), upper=plain(upper))),
        estimate=plain(statistic),
        best=best,
        interval=interval,
        interval_is=kind,
        unbiased=unbiased,
        probable_lower=plain(probable),
        confidence=confidence,
        samples=findings.samples,
        standard_error=0 if statistic == bounds.count else findings.summary.standard_error(),
    )
