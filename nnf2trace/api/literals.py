"""Literals as users write them: by number or by name. See docs/queries.md."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterable

from nnf2trace.core.errors import InputError, Notice
from nnf2trace.core.formula import Formula, Literals

_QUOTED = r'([+-]?)"((?:[^"]|"")*)"'
_ITEM = re.compile(rf"\s*(?:{_QUOTED}\s*(?=,|$)|[^,]*)")
_NUMBER = re.compile(r"[+-]?[0-9]{1,18}")
_SHOWN = 60  # characters of a name, in a message


def literals(formula: Formula, given: str | Iterable[int | str]) -> Literals:
    """Each once and in order, so that the same set always makes the same formula."""
    reader = _Reader(formula)
    items = _items(given) if isinstance(given, str) else given
    found = {reader.word(item) if isinstance(item, str) else reader.number(item) for item in items}
    return tuple(sorted(found, key=lambda literal: (abs(literal), literal)))


def _items(text: str) -> list[str]:
    items, at = [], 0
    while text.strip() and at <= len(text) and (found := _ITEM.match(text, at)):
        items.append(found[0].strip())
        at = found.end() + 1
    return items


def spelled(name: str) -> str:
    """A text that stands for the name and nothing else."""
    is_plain = not re.search(r'^[-+"\s]|,|\s$|^\d*$', name)
    return name if is_plain else '"{}"'.format(name.replace('"', '""'))


def _cited(text: str) -> str:
    short = text if len(text) <= _SHOWN else f"{text[:_SHOWN]}..."
    return f"`{short if short.isprintable() else ascii(short)[1:-1]}`"


class _Reader:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._named = defaultdict[str, list[int]](list)
        for x, name in sorted(formula.names.items()):
            if x <= formula.variables:
                self._named[name].append(x)

    def _error(self, message: str) -> InputError:
        return InputError(f"--assume: {message}", self._formula.file)

    def number(self, literal: int) -> int:
        if not literal:
            raise self._error("0 is no literal")
        if abs(literal) > self._formula.variables:
            raise self._error(
                f"variable {abs(literal)} is beyond the formula's {self._formula.variables} variables"
            )
        return literal

    def word(self, word: str) -> int:
        readings = self._readings(word)
        if _NUMBER.fullmatch(word):
            is_usual = word.lstrip("+-")[0] != "0" and abs(int(word)) <= self._formula.variables
            if is_usual or not readings:
                self._tell_namesakes(word, readings)
                return self.number(int(word))
        if not readings:
            raise self._error(self._unknown(word))
        if len(readings) > 1:
            either = " or ".join(_cited("-" * (sign < 0) + f'"{name}"') for sign, name in readings)
            raise self._error(f"{_cited(word)} can be read in two ways; write {either}")
        ((sign, name),) = readings
        if len(variables := self._named[name]) > 1:
            listed = f"{variables[0]} and {variables[1]}" + " and more" * (len(variables) > 2)
            raise self._error(
                f"{_cited(name)} names the variables {listed}; give the number of the one you mean"
            )
        return sign * variables[0]

    def _readings(self, word: str) -> list[tuple[int, str]]:
        """The signs and names that it may stand for."""
        sign = -1 if word.startswith("-") else 1
        if (quoted := re.fullmatch(_QUOTED, word)) and (name := quoted[2].replace('""', '"')) in self._named:
            return [(sign, name)]
        readings = [(1, word), (sign, word[1:])] if word.startswith(("-", "+")) else [(1, word)]
        return [(sign, name) for sign, name in readings if name in self._named]

    def _tell_namesakes(self, word: str, readings: list[tuple[int, str]]) -> None:
        for _, name in readings:
            for x in set(self._named[name]) - {abs(int(word))}:
                doubt = (
                    f"taking {word} as a number; for the variable of that name, {x}, write `{spelled(name)}`"
                )
                warnings.warn(f"--assume: {doubt}", Notice, stacklevel=2)

    def _unknown(self, word: str) -> str:
        from difflib import get_close_matches

        if not word.strip("+-"):
            return "a literal is missing; write them like 3,-7 or Bell,-Light"
        if all(map(_NUMBER.fullmatch, word.split())):
            return f"{_cited(word)} is no literal; separate literals by commas"
        if not self._named:
            return f"{_cited(word)} is no number, and the formula has no names, as in `c 12 NAME`"
        bare = word[1:] if word[0] in "+-" else word
        folded = {name.casefold(): name for name in self._named}
        wanted = bare.strip('"').casefold()[: 4 * _SHOWN]
        # The cutoffs only save time: a high one rules most names out by their letters.
        nearest = next(
            found for cutoff in (0.8, 0.5, 0) if (found := get_close_matches(wanted, folded, 1, cutoff))
        )
        return f"no variable is named {_cited(bare)}; did you mean {_cited(spelled(folded[nearest[0]]))}?"
