"""Independent samples, each model with a probability that is exactly its share of the count."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from nnf2trace.checking.queries.columns import rows
from nnf2trace.checking.queries.descent import descend
from nnf2trace.checking.queries.models import Models
from nnf2trace.checking.queries.steps import Extend
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.core.results import Samples, naming
from nnf2trace.core.runtime.clock import Clock
from nnf2trace.core.weights import require_order
from nnf2trace.formats import assignments
from nnf2trace.formats.output import Write, write_chunks

_MOST_AT_ONCE = 20_000
_MOST_LITERALS_AT_ONCE = 2**26


def require_distribution(formula: Formula) -> None:
    require_order(formula, "a probability cannot be negative; --unweighted ignores the weights", "samples")


def sample(
    models: Models,
    wanted: int,
    seed: int | None,
    extend: Extend,
    write: Write | None,
    clock: Clock,
    *,
    csv: bool,
) -> Samples:
    """The result has the samples, unless they are written."""
    formula = models.formula
    require_distribution(formula)
    count = models.count(clock)
    if models.exist and not count.count:
        raise InputError(
            "all models weigh 0, so there is nothing to draw by; --unweighted ignores the weights",
            formula.file,
        )
    random = Random(None if seed is None else str(seed))  # as ints, a seed and its negation would be the same
    shown, drawn = formula.answered_variables(), _drawn(models, wanted * models.exist, random, extend, clock)
    result = Samples(**vars(count), **naming(formula, shown), variables=shown, samples=None)
    if write is None:
        return replace(result, samples=tuple(assignments.tuples(shown, drawn)))
    write_chunks(
        assignments.csv(shown, result.names, drawn) if csv else assignments.lines(shown, drawn), write, clock
    )
    return result


def _drawn(models: Models, wanted: int, random: Random, extend: Extend, clock: Clock) -> Iterator[bytes]:
    values, done = models.values(clock), 0
    at_once = max(1, min(_MOST_AT_ONCE, _MOST_LITERALS_AT_ONCE // max(1, models.formula.variables)))

    def split(some: int, first: int, second: int) -> int:
        return thinned(some, values[first], values[first] + values[second], random)

    with clock.stage("sampling", lambda: done / max(1, wanted), lambda: f"{done:,} samples"):
        while done < wanted:
            size = min(wanted - done, at_once)
            columns = {x: random.getrandbits(size) for x in models.steps.shown}
            descend(models.circuit, columns, size, split, clock)
            drawn = models.of_formula(columns, size, extend, clock)
            for row in rows({x: drawn[x] for x in models.formula.answered_variables()}, size):
                clock.tick()
                done += 1
                yield row


def thinned(undecided: int, part: int, whole: int, random: Random) -> int:
    """Keeps each bit with probability part / whole, exactly.

    Each bit draws a uniform number from 0 to 1, digit by binary digit, until it is seen to be below that or above.
    """
    kept = 0
    while undecided and part:
        part *= 2
        zeros = undecided & random.getrandbits(undecided.bit_length())
        if part >= whole:  # the probability's next digit is 1
            part -= whole
            kept |= zeros
            undecided ^= zeros
        else:
            undecided = zeros
    return kept
