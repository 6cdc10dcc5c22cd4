"""What a DIMACS file says beside its clauses: names, weights and projection."""

import re
from fractions import Fraction

from nnf2trace.formats.rationals import rational
from nnf2trace.formats.source import Source, decode
from nnf2trace.model.formula import Weights
from nnf2trace.runtime import limits

_NAME = re.compile(r"c\s+([1-9]\d{0,8})\$?\s+(\S.*?)\s*$", re.ASCII)
_LITERAL = re.compile(r"-?[1-9]\d{0,9}", re.ASCII)
_PROJECTED = (
    "projected counting is not supported, and a count over all variables would answer another question"
)


class Directives:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[int, str] = {}
        self.wcnf = False
        self._track: str | None = None
        self._weights: dict[int, tuple[Fraction, int]] = {}  # with the line of each
        self._spelling: str | None = None
        self._shown: set[int] = set()
        self._show_line: int | None = None
        self._support_line: int | None = None

    def comment(self, line: int, raw: bytes) -> None:
        text = decode(raw)
        match text.split():
            case ["c", "t", "pmc" | "pwmc" as track]:
                raise self.source.error(f"`c t {track}`: {_PROJECTED}", line)
            case ["c", "t", "mc" | "wmc" as track]:
                self._track = track
            case ["c", "p", "weight", *words]:
                if len(words) < 2 or words[2:] not in ([], ["0"]) or not _LITERAL.fullmatch(words[0]):
                    raise self.source.error("expected `c p weight LITERAL WEIGHT 0`", line)
                self._weigh(line, "c p weight", int(words[0]), words[1])
            case ["c", "p", "show", *words]:
                self._shown.update(int(word) for word in words if _LITERAL.fullmatch(word))
                self._show_line = self._show_line or line
            case ["c", "ind", first, *_] if first.isdigit():
                self._support_line = self._support_line or line
            case _:
                if named := _NAME.match(text):
                    self.names[int(named[1])] = named[2]

    def weight_line(self, line: int, literal: int, raw: bytes) -> None:
        weight, *rest = decode(raw).split() or [""]
        if rest not in ([], ["0"]):
            raise self.source.error("expected `w LITERAL WEIGHT 0` or `w VARIABLE PROBABILITY`", line)
        self._weigh(line, "w", literal, weight)

    def _weigh(self, line: int, spelling: str, literal: int, text: str) -> None:
        if self._spelling not in (None, spelling):
            raise self.source.error("the file has both `w` and `c p weight` lines; keep one spelling", line)
        self._spelling = spelling
        weight = rational(self.source, line, text, limits.WEIGHT_DIGITS)
        earlier, earlier_line = self._weights.setdefault(literal, (weight, line))
        if earlier != weight:
            raise self.source.error(f"literal {literal} has another weight on line {earlier_line}", line)

    def refuse_projection(self, variables: int) -> None:
        if self._show_line and sum(0 < v <= variables for v in self._shown) < variables:
            raise self.source.error(f"`c p show` leaves variables out: {_PROJECTED}", self._show_line)
        if self._support_line:
            self.source.notice(
                "counting over all variables; that equals the count over `c ind` only if it is an "
                "independent support",
                self._support_line,
            )

    def weights(self, variables: int) -> Weights | None:
        for literal, (_, line) in self._weights.items():
            if abs(literal) > variables:
                raise self.source.error(f"variable {abs(literal)} is beyond the header's {variables}", line)
        given = {literal: weight for literal, (weight, _) in self._weights.items()}
        if self._spelling == "w":
            return given if self.wcnf else self._cachet(variables)
        if self.wcnf and not given:
            raise self.source.error("`p wcnf` with no `w` lines looks like a MaxSAT file, which has no count")
        if given or self._track == "wmc":
            return {-literal: 1 - weight for literal, weight in given.items()} | given
        return None

    def _cachet(self, variables: int) -> Weights:
        half = Fraction(1, 2)
        weights = dict.fromkeys([*range(-variables, 0), *range(1, variables + 1)], half)
        for variable, (probability, line) in self._weights.items():
            if variable < 0:
                raise self.source.error("weights for negative literals need the header `p wcnf`", line)
            unweighted = probability == -1
            weights[variable] = Fraction(1) if unweighted else probability
            weights[-variable] = Fraction(1) if unweighted else 1 - probability
        return weights
