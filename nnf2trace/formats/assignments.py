"""Total assignments, from a digit 0 or 1 for each variable. Millions of literals allow no Python step for each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, groupby

from nnf2trace.core.formula import Literals

_IS_FALSE, _IS_TRUE, _SIGN = (bytes.maketrans(b"01", pair) for pair in (b"\1\0", b"\0\1", b"-\0"))


def tuples(variables: Sequence[int], rows: Iterable[bytes]) -> Iterator[Literals]:
    literals = [literal for x in variables for literal in (-x, x)]
    holds = bytearray(len(literals))
    for row in rows:
        holds[0::2], holds[1::2] = row.translate(_IS_FALSE), row.translate(_IS_TRUE)
        yield tuple(compress(literals, holds))


def lines(variables: Sequence[int], rows: Iterable[bytes]) -> Iterator[bytearray]:
    """`v LITERALS 0`. Each variable has a place for its sign, and those of equal length have them at equal steps."""
    line, runs, done = bytearray(b"v"), [], 0
    for step, group in groupby([b" -%d" % x for x in variables], len):
        start, words = len(line), list(group)
        line += b"".join(words)
        runs.append((slice(start + 1, len(line), step), slice(done, done + len(words))))
        done += len(words)
    line += b" 0\n"
    for row in rows:
        for places, digits in runs:
            line[places] = row[digits].translate(_SIGN)
        yield line.translate(None, b"\0")


def csv(variables: Sequence[int], names: Mapping[int, str], rows: Iterable[bytes]) -> Iterator[bytes]:
    """A header of the variables' names or else their numbers, and a record of digits for each assignment."""
    from nnf2trace.formats.tables import as_text, record

    yield record([as_text(names[x]) if x in names else x for x in variables]).encode(errors="replace")
    line = bytearray(record([0] * len(variables)).encode())
    for row in rows:
        line[: 2 * len(variables) : 2] = row
        yield bytes(line)
