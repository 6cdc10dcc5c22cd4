"""Several mice+ traces in one file. All but the first are in comments, so any checker takes the file as that one."""

import io
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from nnf2trace.formats.output import Write
from nnf2trace.formats.source import Source

_MARK = b"c further proof\n"
_PREFIX = b"c | "


def append(chunks: Iterable[bytes], write: Write) -> None:
    write(_MARK)
    last = b"\n"
    for chunk in filter(None, chunks):
        write((last + chunk[:-1]).replace(b"\n", b"\n" + _PREFIX)[1:] + chunk[-1:])
        last = chunk[-1:]


def each(source: Source) -> Iterator[Source]:
    """The file's proofs, with its line numbers. Each must be read before the next is taken."""
    for _, pieces in groupby(_pieces(source), itemgetter(0)):
        yield _Section(source, map(itemgetter(1), pieces))


def _pieces(source: Source) -> Iterator[tuple[int, tuple[int, bytes]]]:
    """Blocks without their prefixes, each after the number of its proof."""
    number = 0
    for line, block in source.blocks():
        while block:
            end = (b"\n" + block).find(b"\n" + _MARK)
            own = block if end < 0 else block[:end]
            yield number, (line, (b"\n" + own).replace(b"\n" + _PREFIX, b"\n")[1:] if number else own)
            if end < 0:
                break
            number, line, block = number + 1, line + own.count(b"\n") + 1, block[end + len(_MARK) :]


class _Section(Source):
    def __init__(self, whole: Source, blocks: Iterator[tuple[int, bytes]]) -> None:
        super().__init__(io.BytesIO(), whole.name, whole.clock)
        self._whole = whole
        self._blocks = blocks

    @property
    def done(self) -> float | None:
        return self._whole.done
