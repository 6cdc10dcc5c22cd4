"""What a DIMACS file says beside its clauses: names, and which question it asks.

A line that may change the question is honoured, refused or gets a notice. It is never passed over in silence.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from nnf2trace.core.complex_numbers import Complex
from nnf2trace.core.errors import InputError, Notice, locate
from nnf2trace.core.formula import Formula, Literals, Weight, Weights
from nnf2trace.core.notices import notify
from nnf2trace.formats import characters
from nnf2trace.formats.dialects import MAXSAT
from nnf2trace.formats.source import decode

if TYPE_CHECKING:
    from nnf2trace.formats.weight_lines import WeightLines

_TRACKS = {
    "mc": "mc",
    "wmc": "wmc",
    "pmc": "pmc",
    "pwmc": "pwmc",
    "wpmc": "pwmc",
    "amc-complex": "amc-complex",
}
_EXACT = {"p weight", "p complex", "p show", "p optshow"}  # no prose starts so, and every character matters
_PLAIN_NAME = re.compile(r"c ([1-9][0-9]{0,8})\$? ([!-~]+)")
_LOOKALIKES = {"w", "weight", "show", "vp", "pv", "r", "max"}  # before numbers, other tools' directives


class Multiplied(Notice):
    """The formula comes from a preprocessor, and the original's count is `factor` times its own."""

    factor: Weight | None = None


def integer(word: str) -> int | None:
    return int(word) if word.removeprefix("-").isdigit() and word.isascii() and len(word) < 12 else None


class Directives:
    def __init__(self, file: str, stated_by: str = "the header's {} variables") -> None:
        self.file = file
        self.wcnf = False
        self._stated_by = stated_by
        self._written: dict[int, list[str]] = {}  # the texts after each literal that starts a comment
        self._track: str | None = None
        self._track_line: int | None = None
        self._projection_line: int | None = None  # the first that speaks of shown variables
        self._shown: dict[int, int] = {}  # with the line of each
        self._optional: dict[int, int] = {}  # the variables of `c p optshow`, likewise
        self._announced: tuple[int, int] | None = None  # the header's line, and its number of shown variables
        self._support: set[int] = set()  # with 0 for a word that is no variable
        self._support_line: int | None = None
        self._weighted = False
        self._unknown: set[str] = set()

    def error(self, message: str, line: int | None) -> InputError:
        return InputError(message, self.file, line)

    def notice(self, message: str, line: int | None) -> None:
        notify(message, self.file, line)

    @cached_property
    def _weights(self) -> "WeightLines":
        from nnf2trace.formats.weight_lines import WeightLines

        self._weighted = True
        return WeightLines(self.file)

    def take(self, rule: str, line: int, *values: Any) -> None:
        """A row of the DIMACS grammar."""
        match rule, values:
            case "comment", [raw]:
                self._comment(line, decode(raw))
            case "weight", [literal, raw]:
                self._weights.w(line, literal, self._plain_words(line, decode(raw)))
            case "shown", [variables]:
                self._show(line, variables)
            case "weighted_header", _:
                self.wcnf = True
            case "header" | "projected_header", [_, _, further]:
                if len(further) > 1:
                    raise self.error("expected `p cnf VARIABLES CLAUSES`, but more numbers follow", line)
                if further or rule == "projected_header":
                    self._show(line, ())
                if further:
                    self._announced = line, further[0]

    def _comment(self, line: int, text: str) -> None:
        if plain := _PLAIN_NAME.fullmatch(text):  # a short cut, since feature models have many thousands
            return self._written.setdefault(int(plain[1]), []).append(plain[2])
        if character := characters.hidden_break(text):
            self.notice(f"the comment goes on after {character}, though editors may show a new line", line)
        words = characters.words(text[1:])
        if words and (literal := integer(words[0].removesuffix("$"))):
            if len(words) > 1 and characters.spaced(text[1]).isspace():
                name = characters.spaced(text).split(None, 2)[2].strip()
                self._written.setdefault(literal, []).append(name)
        elif directive := _directive(words):
            self._obey(line, directive, self._plain_words(line, text[1:]) if directive in _EXACT else words)
        elif (character := characters.foreign(text)) and any(map(_is_telling, characters.readings(text[1:]))):
            self.notice(f"ignoring this comment, which would be a directive but for {character}", line)

    def _plain_words(self, line: int, text: str) -> list[str]:
        if character := characters.foreign(text):
            raise self.error(f"this line holds {character}; write it in plain ASCII", line)
        return characters.words(text)

    def _obey(self, line: int, directive: str, words: list[str]) -> None:
        match directive:
            case "p weight":
                self._weights.competition(line, words[2:])
            case "p complex":
                self._weights.quokka(line, words[2:])
            case "p show":
                self._show(line, self._variables(line, directive, words[2:]))
            case "p optshow":
                self._optional |= dict.fromkeys(
                    filter(None, self._variables(line, directive, words[2:])), line
                )
            case "t":
                self._set_track(line, _TRACKS[words[1].lower()])
            case "weights" if all(map(_numeric, words[1:])):
                self._weights.minic2d(line, words[1:])
            case "weights":
                self.notice("ignoring `c weights`, since not all that follows it is numbers", line)
            case "ind":
                self._support.update(integer(word) or 0 for word in words[1:] if word != "0")
                self._support_line = self._support_line or line
            case "must":
                self._multiplier(line, words)
            case _:
                self._pass_over(line, f"c {directive}")

    def _pass_over(self, line: int, directive: str) -> None:
        if directive not in self._unknown:
            self._unknown.add(directive)
            self.notice(f"ignoring {directive[:40]!a}, which is no directive that nnf2trace knows", line)

    def _set_track(self, line: int, track: str) -> None:
        if self._track not in (None, track):
            raise self.error(f"line {self._track_line} asks for another kind of count, {self._track}", line)
        self._track, self._track_line = track, line
        if track.startswith("p"):
            self._show(line, ())

    def _variables(self, line: int, directive: str, words: list[str]) -> list[int]:
        numbers = [number for word in words if (number := integer(word)) is not None and number >= 0]
        if len(numbers) < len(words):
            raise self.error(f"expected `c {directive} VARIABLES 0`", line)
        return numbers

    def _show(self, line: int, variables: Sequence[int]) -> None:
        self._projection_line = self._projection_line or line
        self._shown.update(dict.fromkeys(filter(None, variables), line))

    def _multiplier(self, line: int, words: list[str]) -> None:
        """Arjun's `c MUST MULTIPLY BY 8 0`, which it once spelled `2**3`."""
        from nnf2trace.formats.weight_lines import multiplier

        factor = multiplier(words[3:]) if words[1].lower() == "multiply" else None
        if factor != 1:
            said = f"the file says {' '.join(words)[:60]!a}; the count is of its clauses, without that factor"
            notice = Multiplied(locate(said, self.file, line))
            notice.factor = factor
            notify(notice)

    def _refuse_beyond(self, lines: dict[int, int], variables: int) -> None:
        for literal, line in lines.items():
            if abs(literal) > variables:
                raise self.error(
                    f"variable {abs(literal)} is beyond {self._stated_by.format(variables)}", line
                )

    def shown(self, variables: int) -> frozenset[int] | None:
        """The variables to count over, or None for all."""
        self._refuse_beyond(self._shown, variables)
        self._refuse_beyond(self._optional, variables)
        shown = frozenset([*self._shown, *self._weighted_optional()])
        return shown if self._projection_line and len(shown) < variables else None

    def _weighted_optional(self) -> list[int]:
        """Arjun moves weights to variables that the shown ones define, and showing those changes no other count.

        They are shown even if the user drops the weights, so that the same DAGs and proofs fit the file either way.
        """
        if not self._weighted or self._track in ("mc", "pmc"):
            return []
        return [x for x in self._optional if x not in self._shown and self._weights.weighs(x)]

    def _tell_optional(self) -> None:
        """That the shown variables define the others is the file's promise, which nothing here checks."""
        others = [x for x in self._optional if x not in self._shown]
        if not others:
            return
        if not self._projection_line:
            doubt = "ignoring 'c p optshow', since there is no `c p show` for it to add to"
        elif weighted := self._weighted_optional():
            doubt = (
                f"also showing the variables of `c p optshow` that have weights, such as {weighted[0]}; "
                "unless those of `c p show` define them, that counts more assignments"
            )
        else:
            doubt = "counting over `c p show`; that equals the count over `c p optshow` only if those define the rest"
        self.notice(doubt, self._optional[others[0]])

    def _tell_doubts(self, formula: Formula) -> None:
        """Where the file may mean other variables than those that it shows."""
        shown, support = formula.shown, formula.support
        if self._announced and self._announced[1] != len(self._shown):
            line, number = self._announced
            self.notice(
                f"the header announces {number} shown variables, but the file has {len(self._shown)}", line
            )
        self._tell_optional()
        if shown is None:
            if support is not None and sum(0 < x <= formula.variables for x in support) < formula.variables:
                self.notice(
                    "counting over all variables; that equals the count over `c ind` only if it is an "
                    "independent support, and --show ind counts over those",
                    self._support_line,
                )
            return
        if self._track in ("mc", "wmc"):
            doubt = f"counting over the {len(shown)} shown variables, despite `c t {self._track}`"
            self.notice(f"{doubt}; --unprojected counts over all", self._track_line)
        elif not shown and support:
            self.notice("no variable is shown; --show ind counts over those of `c ind`", self._support_line)
        if formula.weights and self._weighted:
            for literal, line in self._weights.lines.items():
                if abs(literal) not in shown and formula.weights[literal] != 1:
                    self.notice(f"ignoring the weights of hidden variables, such as {abs(literal)}", line)
                    break

    def weights(self, variables: int) -> Weights | None:
        if self._weighted and self._track in ("mc", "pmc"):
            self.notice(f"`c t {self._track}` asks for no weights, so ignoring the file's", self._track_line)
            return None
        weights: Weights = {}
        if self._weighted:
            self._refuse_beyond(self._weights.lines, variables)
            weights = self._weights.completed(variables, self.wcnf)
        elif self._track in (None, "mc", "pmc"):
            return None
        if self._track == "amc-complex" and variables:  # so is the count, whatever the weights are
            return {1: Complex(1)} | {x: Complex(w.real, w.imag) for x, w in weights.items()}
        return weights

    def formula(
        self,
        variables: int,
        clauses: list[Literals],
        unweighted: bool,
        file: str | None,
        overruled: bool = False,
    ) -> Formula:
        """The shown variables are `overruled` if the user names others, and then they get no notice."""
        if self.wcnf and not self._weighted:
            raise self.error(f"`p wcnf` with no `w` lines: {MAXSAT}", None)
        shown = self.shown(variables)
        weights = None if unweighted else self.weights(variables)
        support = frozenset(self._support) if self._support_line else None
        formula = self._named(Formula(variables, clauses, weights, {}, file, shown, support))
        if not overruled:
            self._tell_doubts(formula)
        return formula

    def _named(self, formula: Formula) -> Formula:
        written = {x: texts for x, texts in self._written.items() if abs(x) <= formula.variables}
        if not written:
            return formula
        from nnf2trace.formats.names import aliases, displayed

        names = displayed(written)
        return replace(formula, names=names, aliases=aliases(written, names))


def _directive(words: list[str]) -> str | None:
    """Which one a comment is, known or not. None for prose. formal/program/dimacs.ml must stop at each of them."""
    match [word.lower() for word in words[:2]]:
        case ["p", name] if name not in ("cnf", "wcnf"):  # those are headers, commented out
            return f"p {name}"
        case ["t", track] if track in _TRACKS:
            return "t"
        case ["t", track] if len(words) == 2:
            return f"t {track}"
        case ["weights" | "ind" as name, first] if _numeric(first):
            return name
        case ["must", "multiply" | "shift"]:
            return "must"
        case [name, _] if name in _LOOKALIKES and len(words) > 2 and all(map(_numeric, words[1:])):
            return name
    return None


def _is_telling(words: list[str]) -> bool:
    """Whether it is a directive that prose does not turn into, as `c tête` does into `c t te`."""
    directive = _directive(words)
    return directive is not None and (directive in _EXACT or not directive.startswith(("p ", "t ")))


def _numeric(word: str) -> bool:
    """Whether it starts as a number does, so that its line is data and not prose."""
    return word.lstrip("+-.[(")[:1].isdigit()
