"""What the characters of a DIMACS comment mean.

A blank parts words: any of Unicode's white space, and 0x1A, with which DOS ends a file. A foreign character is any
other that is not printable ASCII. It may be invisible, so a reader cannot see whether it parts words, and no directive
is read through one.
"""

import re

_FOREIGN = r"[^\s\x1a!-~]"
_INVISIBLE = "\0\u200b\u2060\ufeff"


def spaced(text: str) -> str:
    """With only such blanks as `str.split` knows."""
    return text.replace("\x1a", " ")


def words(text: str) -> list[str]:
    return spaced(text).split()


def legible(text: str) -> str:
    """With one space for each run of blanks, nothing invisible at either end, and each accent joined to its letter."""
    text = " ".join(words(text)).strip(f" {_INVISIBLE}")
    if text.isascii():
        return text
    from unicodedata import normalize

    return normalize("NFC", text)


def foreign(text: str) -> str | None:
    """The first foreign character, as a message cites it."""
    found = None if text.isascii() and text.isprintable() else re.search(_FOREIGN, text)
    return _cited(found[0]) if found else None


def foreign_or_odd_blank(text: str) -> str | None:
    """Likewise for a clause or a header, where only ASCII's blanks part words."""
    found = re.search(r"[^\t-\r\x1a -~]", text)
    return _cited(found[0]) if found else None


def readings(text: str) -> list[list[str]]:
    """The words if foreign characters were blanks, and if they were not there."""
    return [words(re.sub(_FOREIGN, stand_in, text)) for stand_in in (" ", "")]


def hidden_break(text: str) -> str | None:
    """A character at which some editors end the line, if what follows starts as a statement does."""
    found = None if text.isascii() else re.search(r"([\x85\u2028\u2029])[ \t]*(?:-?\d|(?:c|p|w|vp)\s)", text)
    return _cited(found[1]) if found else None


def _cited(character: str) -> str:
    from unicodedata import name

    known = name(character, "").lower()
    return f"U+{ord(character):04X}" + f" ({known})" * bool(known)
