"""The weights of a DIMACS file, in each tool's spelling, and what each gives a literal that has none."""

import re
from fractions import Fraction
from functools import lru_cache

from nnf2trace.core import limits
from nnf2trace.core.complex_numbers import Complex
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Weight, Weights
from nnf2trace.core.notices import notify
from nnf2trace.core.numbers import brief
from nnf2trace.formats.rationals import is_number, parsed, parsed_weight

_LITERAL = re.compile(r"-?[1-9]\d{0,9}", re.ASCII)


@lru_cache(maxsize=1024)  # most files repeat a few
def _number(text: str) -> Weight:
    return parsed_weight(text, limits.WEIGHT_DIGITS)


def _is_probability(weight: Weight) -> bool:
    return not weight.imag and 0 <= weight.real <= 1


class WeightLines:
    def __init__(self, file: str) -> None:
        self.file = file
        self.lines: dict[int, int] = {}  # by literal
        self._given: dict[int, Weight] = {}
        self._spellings: set[str] = set()
        self._listed: tuple[int, int] | None = None  # the line of miniC2D's list, and its length

    def competition(self, line: int, words: list[str]) -> None:
        """`c p weight LITERAL WEIGHT 0`"""
        expected = "`c p weight LITERAL WEIGHT 0`"
        if not words or not _LITERAL.fullmatch(words[0]):
            raise InputError(f"expected {expected}", self.file, line)
        self._weigh(line, "c p weight", int(words[0]), self._weight(line, words[1:], expected, pairs=True))

    def quokka(self, line: int, words: list[str]) -> None:
        """Quokka-Sharp's `c p complex LITERAL RE IM 0`"""
        expected = "`c p complex LITERAL RE IM 0`"
        if len(words) < 3 or not _LITERAL.fullmatch(words[0]):
            raise InputError(f"expected {expected}", self.file, line)
        weight = self._weight(line, words[1:], expected, pairs=True)
        self._weigh(line, "c p weight", int(words[0]), Complex(weight.real, weight.imag))

    def w(self, line: int, literal: int, words: list[str]) -> None:
        """Cachet's, d4 version 2's and the competition's of 2020, which only the whole file tells apart."""
        expected = "`w LITERAL WEIGHT 0` or `w VARIABLE PROBABILITY`"
        self._weigh(line, "w", literal, self._weight(line, words, expected))

    def minic2d(self, line: int, words: list[str]) -> None:
        """`c weights W1 W-1 W2 W-2 ...`"""
        if len(words) % 2 and words[-1] == "0":
            words = words[:-1]
        self._listed = line, len(words)
        for place, word in enumerate(words):
            literal = (place // 2 + 1) * (-1 if place % 2 else 1)
            self._weigh(line, "c weights", literal, self._weight(line, [word], "a weight"))

    def _weight(self, line: int, words: list[str], expected: str, pairs: bool = False) -> Weight:
        """The one place where words become a weight. With `pairs`, two numbers are GPMC's `RE IM`."""
        if len(words) > 1 and words[-1] == "0":
            words = words[:-1]
        try:
            if pairs and len(words) == 2 and all(map(is_number, words)):
                return Complex(*(parsed(word, limits.WEIGHT_DIGITS) for word in words))
            if len(words) == 1 or (words and words[-1].rstrip(")").endswith(("i", "j", "I"))):
                return _number(" ".join(words))
        except InputError as error:
            raise InputError(error.message, self.file, line) from None
        raise InputError(f"expected {expected}", self.file, line)

    def _weigh(self, line: int, spelling: str, literal: int, weight: Weight) -> None:
        self._spellings.add(spelling)
        if self._spellings >= {"w", "c p weight"}:
            both = "the file has both `w` and `c p weight` lines; keep one spelling"
            raise InputError(both, self.file, line)
        if literal in self._given and self._given[literal] != weight:
            other = f"literal {literal} has another weight on line {self.lines[literal]}"
            raise InputError(other, self.file, line)
        self._given[literal] = weight
        self.lines.setdefault(literal, line)

    def weighs(self, variable: int) -> bool:
        """Whether it has a line, other than 1 for both literals."""
        return (self._given.get(variable), self._given.get(-variable)) not in [(None, None), (1, 1)]

    def completed(self, variables: int, wcnf: bool) -> Weights:
        if self._listed and self._listed[1] != 2 * variables:
            line, length = self._listed
            short = f"`c weights` lists {length} weights, but {variables} variables need {2 * variables}"
            raise InputError(short, self.file, line)
        if "w" not in self._spellings:
            return self._complemented()
        if wcnf:
            return self._given
        return self._d4(variables) if min(self._given) < 0 else self._cachet(variables)

    def _lone(self) -> dict[int, Weight]:
        return {literal: weight for literal, weight in self._given.items() if -literal not in self._given}

    def _d4(self, variables: int) -> Weights:
        """One negative literal decides what all `w` lines mean. That is in doubt if some variable has only one."""
        if lone := self._lone():
            literal, negative = next(iter(lone)), next(x for x in self._given if x < 0)
            missing = 2 * variables - len(self._given)
            others = f", and likewise for {missing - 1:,} more" * (missing > 1)
            self._notice(
                f"literal {-literal} has no weight, so taking 1{others}, as d4 does, since line "
                f"{self.lines[negative]} weighs a negative literal; Cachet and WAPS take 1 - W",
                self.lines[literal],
            )
        return self._given

    def _complemented(self) -> Weights:
        lone = self._lone()
        for literal, weight in lone.items():
            if not weight.imag and weight.real < 0:
                missing = (
                    f"literal {literal} has a negative weight, so literal {-literal} needs one of its own"
                )
                raise InputError(missing, self.file, self.lines[literal])
        self._tell_complements(lone)
        return {-literal: 1 - weight for literal, weight in lone.items()} | self._given

    def _cachet(self, variables: int) -> Weights:
        weights: dict[int, Weight] = dict.fromkeys(
            [*range(-variables, 0), *range(1, variables + 1)], Fraction(1, 2)
        )
        for variable, probability in self._given.items():
            unweighted = probability == -1
            weights[variable] = Fraction(1) if unweighted else probability
            weights[-variable] = Fraction(1) if unweighted else 1 - probability
        self._tell_complements({x: weights[x] for x in self._given if not _is_probability(weights[x])})
        return weights

    def _tell_complements(self, lone: dict[int, Weight]) -> None:
        """One notice for all, which names the most surprising."""
        if lone:
            literal = max(lone, key=lambda literal: not _is_probability(lone[literal]))
            taken = f"literal {-literal} has no weight, so taking 1 - W = {brief(1 - lone[literal])}"
            others = f", and likewise for {len(lone) - 1:,} more" * (len(lone) > 1)
            self._notice(taken + others, self.lines[literal])

    def _notice(self, message: str, line: int) -> None:
        notify(message, self.file, line)


def multiplier(words: list[str]) -> Weight | None:
    """Arjun's factor, as `8 0` or `2**3`. None if it is spelled otherwise."""
    text = " ".join(words).removesuffix(" 0")
    if power := re.fullmatch(r"(?a)2(?:\*\*|\^)(\d{1,7})", text):
        return Fraction(1 << int(power[1]))
    try:
        return _number(text)
    except InputError:
        return None
