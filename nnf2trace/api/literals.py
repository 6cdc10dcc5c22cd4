"""Literals and variables as users write them: by number or by name. See docs/reference/queries.md."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable
from contextlib import suppress
from functools import cached_property

from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Literals
from nnf2trace.core.notices import notify
from nnf2trace.formats.characters import legible
from nnf2trace.formats.source import decode

_QUOTED = r'([+-]?)"((?:[^"]|"")*)"'
_ITEM = re.compile(rf"\s*(?:{_QUOTED}\s*(?=,|$)|[^,]*)")
_NUMBER = re.compile(r"[+-]?[0-9]{1,18}")
_RANGE = re.compile(r"([1-9][0-9]{0,17})(?:-([0-9]{1,18}))?")
_SHOWN = 60  # characters of a name, in a message

Written = str | Iterable[int | str]  # a text with commas, or its items
_Reading = tuple[int, str]  # a sign and a name


def literals(formula: Formula, given: Written) -> Literals:
    """Each once and in order, so that the same set always makes the same formula."""
    reader = Reader(formula, "--assume")
    found = set(map(reader.literal, _items(given) if isinstance(given, str) else given))
    return tuple(sorted(found, key=lambda literal: (abs(literal), literal)))


def variables(formula: Formula, given: Written, flag: str) -> tuple[int, ...]:
    """Each once and in order, from numbers, ranges and names, or a keyword. Messages name `flag`.

    The keywords are `ind`, `none` and, for a feature model, `concrete`.
    """
    reader = Reader(formula, flag)
    if isinstance(given, str):
        if given == "concrete" and formula.origin and formula.origin.abstract is not None:
            reader.tell_namesakes(given, "a keyword")
            return tuple(x for x in range(1, formula.own_variables + 1) if x not in formula.origin.abstract)
        if given in ("ind", "none"):
            reader.tell_namesakes(given, "a keyword")
            return _support(formula, flag) if given == "ind" else ()
        given = _items(given) or [""]
    return tuple(sorted(set[int]().union(*map(reader.variables, given))))


def _support(formula: Formula, flag: str) -> tuple[int, ...]:
    if formula.support is None:
        raise InputError(f"{flag} ind needs lines `c ind VARIABLES 0`, and there are none", formula.file)
    if min(formula.support, default=1) < 1:
        raise InputError("a `c ind` line lists something that is no variable", formula.file)
    _refuse_beyond(formula, "`c ind`", max(formula.support, default=0))
    return tuple(sorted(formula.support))


def _refuse_beyond(formula: Formula, origin: str, variable: int) -> None:
    if variable > formula.own_variables:
        beyond = f"{origin} has variable {variable}, which is beyond the formula's {formula.own_variables} variables"
        raise InputError(beyond, formula.file)


def _ranges(word: str) -> list[range]:
    """Of a text like `1 7-9`. Empty for any other."""
    found = [_RANGE.fullmatch(piece) for piece in word.split()]
    spans = [range(int(ends[1]), int(ends[2] or ends[1]) + 1) for ends in found if ends]
    return spans if len(spans) == len(found) and all(spans) else []


def _items(text: str) -> list[str]:
    items, at = [], 0
    while text.strip() and at <= len(text) and (found := _ITEM.match(text, at)):
        items.append(found[0].strip())
        at = found.end() + 1
    return items


def spelled(name: str) -> str:
    """A text that stands for the name and nothing else."""
    is_plain = not re.search(r'^[-+"\s]|,|\s$|^[-\d\s]*$|^(ind|none|concrete)$', name)
    return name if is_plain else '"{}"'.format(name.replace('"', '""'))


def _cited(text: str) -> str:
    short = text if len(text) <= _SHOWN else f"{text[:_SHOWN]}..."
    return f"`{short if short.isprintable() else ascii(short)[1:-1]}`"


def _readings(word: str, named: Container[str], signed: bool = True) -> list[_Reading]:
    """The signs and names that it may stand for."""
    sign = -1 if word.startswith("-") else 1
    quoted = re.fullmatch(_QUOTED, word)
    if quoted and (signed or not quoted[1]) and (name := quoted[2].replace('""', '"')) in named:
        return [(sign, name)]
    readings = [(1, word), (sign, word[1:])] if signed and word.startswith(("-", "+")) else [(1, word)]
    return [(sign, name) for sign, name in readings if name in named]


class Reader:
    """Reads one item at a time. Its messages start with `subject`."""

    def __init__(self, formula: Formula, subject: str) -> None:
        self._formula = formula
        self._subject = subject

    @cached_property
    def _named(self) -> dict[str, set[int]]:
        """The literals that go by each name."""
        aliases = [(literal, name) for literal, names in self._formula.aliases.items() for name in names]
        return self._by_name([*self._formula.names.items(), *aliases])

    @cached_property
    def _foremost(self) -> dict[str, set[int]]:
        """By the whole text of each variable's last comment alone, which wins where a name is in doubt."""
        aliases = self._formula.aliases
        last = {x: name for x, name in self._formula.names.items() if -x not in aliases}
        last |= {x: names[-1] for x, names in aliases.items() if x > 0 and names}
        return self._by_name(last.items())

    def _by_name(self, pairs: Iterable[tuple[int, str]]) -> dict[str, set[int]]:
        named = defaultdict[str, set[int]](set)
        for literal, name in pairs:
            if abs(literal) <= self._formula.own_variables:
                named[name].add(literal)
        return dict(named)

    def _error(self, message: str) -> InputError:
        return InputError(f"{self._subject}: {message}", self._formula.file)

    def _notice(self, message: str) -> None:
        notify(f"{self._subject}: {message}")

    def literal(self, item: int | str) -> int:
        if not isinstance(item, str):
            return self._number(item)
        item = self._as_known(item)
        readings = _readings(item, self._named)
        if _NUMBER.fullmatch(item):
            is_usual = item.lstrip("+-")[0] != "0" and abs(int(item)) <= self._formula.own_variables
            if is_usual or not readings:
                self.tell_namesakes(item, "a number", [abs(int(item))])
                return self._number(int(item))
        if not readings:
            raise self._error(self._no_literal(item))
        return self._meant(item, readings, _readings(item, self._foremost))

    def variables(self, item: int | str) -> set[int]:
        """A name of a negative literal stands for its variable."""
        if not isinstance(item, str):
            _refuse_beyond(self._formula, self._subject, item)
            return {self._number(item)}
        item = self._as_known(item)
        readings = _readings(item, self._named, signed=False)
        spans = _ranges(item)
        largest = max((span[-1] for span in spans), default=0)
        if spans and (largest <= self._formula.own_variables or not readings):
            _refuse_beyond(self._formula, self._subject, largest)
            meant = set[int]().union(*spans)
            self.tell_namesakes(
                item, "a number" if item.isdigit() else "numbers", meant if len(meant) == 1 else ()
            )
            return meant
        if readings:
            return {abs(self._meant(item, readings, _readings(item, self._foremost, signed=False)))}
        if not self._named or re.fullmatch(r"[-+\d\s]*", item) or _readings(item, self._named):
            wanted = "`ind`, `none` or variables like 1,2,7-9" + " or their names" * bool(self._named)
            raise InputError(f"{self._subject} takes {wanted}, not {item[:40]!a}")
        raise self._error(self._unknown(item))

    def _as_known(self, word: str) -> str:
        """Terminals differ in how they pass accents on, and under an ASCII locale those come as raw bytes."""
        if word.isascii() or _readings(word, self._named):
            return word
        with suppress(UnicodeError):
            word = decode(word.encode(errors="surrogateescape"))
        return word if _readings(word, self._named) else legible(word)

    def _number(self, literal: int) -> int:
        if not literal:
            raise self._error("0 is no literal")
        if abs(literal) > self._formula.own_variables:
            raise self._error(
                f"variable {abs(literal)} is beyond the formula's {self._formula.own_variables} variables"
            )
        return literal

    def _meant(self, word: str, readings: list[_Reading], foremost: list[_Reading]) -> int:
        chosen, named = (foremost, self._foremost) if foremost else (readings, self._named)
        if len(chosen) > 1:
            either = " or ".join(_cited("-" * (sign < 0) + f'"{name}"') for sign, name in chosen)
            raise self._error(f"{_cited(word)} can be read in two ways; write {either}")
        ((sign, name),) = chosen
        first, *others = sorted(named[name], key=abs)
        if others:
            kind = "variables" if min(first, *others) > 0 else "literals"
            listed = f"{first} and {others[0]}" + " and more" * (len(others) > 1)
            raise self._error(
                f"{_cited(name)} names the {kind} {listed}; give the number of the one you mean"
            )
        meant = sign * first
        if rivals := {sign * x for sign, name in readings for x in self._named[name]} - {meant}:
            self._notice(f"taking {_cited(word)} as {meant}, though it could be {min(rivals, key=abs)} too")
        return meant

    def tell_namesakes(self, word: str, taken: str, meant: Iterable[int] = ()) -> None:
        """For a word that was not taken as the name that it is."""
        for _, name in _readings(word, self._named):
            for x in set(map(abs, self._named[name])).difference(meant):
                self._notice(
                    f"taking {word} as {taken}; for the variable of that name, {x}, write `{spelled(name)}`"
                )

    def _no_literal(self, word: str) -> str:
        if not word.strip("+-"):
            return "a literal is missing; write them like 3,-7 or Bell,-Light"
        if all(map(_NUMBER.fullmatch, word.split())):
            return f"{_cited(word)} is no literal; separate literals by commas"
        if not self._named:
            return f"{_cited(word)} is no number, and the formula has no names, as in `c 12 NAME`"
        return self._unknown(word)

    def _unknown(self, word: str) -> str:
        from difflib import get_close_matches

        bare = word[1:] if word[0] in "+-" else word
        folded = {name.casefold(): name for name in self._named}
        wanted = bare.strip('"').casefold()[: 4 * _SHOWN]
        # The cutoffs only save time: a high one rules most names out by their letters.
        nearest = next(
            found for cutoff in (0.8, 0.5, 0) if (found := get_close_matches(wanted, folded, 1, cutoff))
        )
        origin = self._formula.origin
        kind = "variable" if origin is None else "basic event below the top" if origin.top else "feature"
        return f"no {kind} is named {_cited(bare)}; did you mean {_cited(spelled(folded[nearest[0]]))}?"
