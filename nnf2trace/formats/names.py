"""The names that a DIMACS file gives its literals, in comments like `c 12 NAME` and `c -12 NAME`.

Such a comment may be prose, and only a guess can tell. So the guess chooses what is displayed, and a user may write
any of the texts.
"""

import re
from collections.abc import Mapping, Sequence

from nnf2trace.formats import characters

_KCONFIG = (
    r"(\S+)\s+(?:(?:hidden_|choice_)?(?:bool|tristate)|nonbool)(?:\s.*)?"
    r"|([A-Z0-9_]+)\s+(?:string|int|hex|number)(?:\s.*)?"  # ordinary words, so only after a symbol
)
_COUNTED = r"(?:clause|variable|var|literal|constraint|node|gate|model|solution)"
_PROSE = (
    rf"^(?:clauses|variables|vars)$|^{_COUNTED}s[\s,.:;]"  # c 3 clauses follow
    rf"|\d\s{_COUNTED}s\b"  # c 10 pigeons, 20 holes, 200 variables
    r"|^(?:is|are|of|means)\s"  # c 3 is the root
    r"|^[a-z]\S*\s(?:.*\s)?(?:follows?|\S*[.:])$"  # c 2 more follow
    r"|^[\d\W]*\s[\d\W]*$"  # a row of a table
)
_EXACT = r'exactly ("(?:[ !#-\[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})*")'  # a string of JSON, in ASCII


def text_for(variable: int, name: str) -> str:
    """A text that is read as this very name. Few names need more than themselves."""
    if name.isprintable() and _best(variable, [name]) == name:
        return name
    import json

    return f"exactly {json.dumps(name)}"


def displayed(written: Mapping[int, Sequence[str]]) -> dict[int, str]:
    """One name for each variable that has any, from the texts of each literal."""
    best = {literal: name for literal, texts in written.items() if (name := _best(literal, texts))}
    return {
        abs(literal): name if literal > 0 else f"not {name}"
        for literal, name in best.items()
        if literal > 0 or -literal not in best
    }


def aliases(written: Mapping[int, Sequence[str]], names: Mapping[int, str]) -> dict[int, tuple[str, ...]]:
    """All that each literal goes by, for the variables of which `names` does not tell it all."""
    return {
        literal: tuple(spelling for text in texts for spelling in dict.fromkeys([_bare(text), text]))
        for literal, texts in written.items()
        if texts != [names.get(literal)] or -literal in written
    }


def _best(literal: int, texts: Sequence[str]) -> str | None:
    """The last of one word, or else the last."""
    if texts and (last := texts[-1]).isascii() and last.isidentifier() and not last.islower():
        return last
    if texts and texts[-1].startswith("exactly ") and re.fullmatch(_EXACT, texts[-1]):
        return _bare(texts[-1])
    names = [name for name in map(_bare, reversed(texts)) if name and not _is_prose(literal, name)]
    return min(names, key=lambda name: " " in name, default=None)


def _bare(text: str) -> str:
    """Without the type and the default that Kconfig's exports add."""
    if text.isascii() and text.isidentifier():
        return text
    if text.startswith("exactly ") and (exact := re.fullmatch(_EXACT, text)):
        import json

        return str(json.loads(exact[1]))
    name = characters.legible(text)
    typed = re.fullmatch(_KCONFIG, name)
    return (typed[1] or typed[2]) if typed else name


def _is_prose(literal: int, name: str) -> bool:
    if literal < 0 or (name.isidentifier() and not name.islower()):
        return False
    start = name[:200]  # enough to tell, and the patterns are slow on very long lines
    return bool(re.search(_PROSE, start) or (literal == 1 and re.match(rf"{_COUNTED}[\s,.:;]", start)))
