"""A model's characters, whichever way its file was saved."""

import codecs
import re
from collections.abc import Iterator

from nnf2trace.formats.source import Source

_PIECE = 2**20  # a whole model may be one line, and its reader polls the clock between pieces
_LONGEST_CITED = 60


def cited(name: str) -> str:
    """For a message. A file's names may hold what would steer a terminal."""
    short = name if len(name) <= _LONGEST_CITED else f"{name[:_LONGEST_CITED]}..."
    return f"`{short if short.isprintable() else ascii(short)[1:-1]}`"


def _declared(source: Source) -> str | None:
    """The encoding that an XML declaration names, unless it is one that `Source` gives as UTF-8."""
    _, head = next(source.peek())
    found = re.match(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)""", head)
    if not found:
        return None
    try:
        b"<".decode(name := found[1].decode(), errors="replace")
    except (LookupError, UnicodeError):
        return None
    return None if codecs.lookup(name).name.startswith(("utf", "ascii")) else name


def pieces(source: Source) -> Iterator[str]:
    """Editors save as UTF-8 and leave the declaration as it was, so UTF-8 is tried first."""
    legacy = _declared(source)

    def decoded(raw: bytes, line: int) -> str:
        nonlocal legacy
        try:
            return raw.decode()
        except UnicodeDecodeError:
            if legacy is None:
                legacy = "Windows-1252"
                source.notice(f"this line is not UTF-8, so reading it as {legacy}", line)
        try:
            return raw.decode(legacy)
        except UnicodeError:
            raise source.error(f"this line is neither UTF-8 nor {legacy}; save as UTF-8", line) from None

    for first, block in source.blocks():
        lines = [block] if block.isascii() else block.splitlines(keepends=True)
        text = "".join([decoded(raw, line) for line, raw in enumerate(lines, first)])
        text = text.replace("\x1a", " ")  # with which DOS ends a file
        for start in range(0, len(text), _PIECE):
            source.clock.tick()
            yield text[start : start + _PIECE]
