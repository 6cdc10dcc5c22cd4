"""d4, version 1: github.com/crillab/d4."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from nnf2trace.cli.compilers.tool import Arguments, Call, Tool, only_file
from nnf2trace.core import limits
from nnf2trace.core.complex_numbers import Value
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula, Weight
from nnf2trace.core.numbers import exact
from nnf2trace.formats.directives import integer
from nnf2trace.formats.rationals import parsed_weight
from nnf2trace.formats.source import decode, opened

Word = tuple[int, str]  # after the number of its line

_NO_FILE = "/dev/null"  # d4's default for each file


class D4(Tool):
    format = "d4"
    usage = "FORMULA -mc | FORMULA -dDNNF [-out=FILE]"
    honoured: ClassVar[Sequence[str]] = ("-mc", "-dDNNF", "-out=FILE", "-wFile=FILE", "-fpv=FILE")
    tuning: ClassVar[Sequence[str]] = (
        *("-optAnd", "-rp", "-no-rp", "-rpg", "-no-rpg", "-eqs", "-no-eqs"),
        *("-cs=NAME", "-cr=NAME", "-vh=NAME", "-ph=NAME", "-pv=NAME", "-preproc=NAMES"),
        *("-optCache=N", "-precision=N", "-reduce-cache=N", "-frequence-update-limit=N"),
        "-strategy-reduce-cache=N",
    )
    needing_real: ClassVar = {"-no-optAnd": "a DAG with no conjunctions", "-drat=FILE": "a DRAT proof"}
    refused: ClassVar = {
        "-query": "answers to queries on standard input",
        "-print": "the preprocessed formula",
    }
    inputs: ClassVar[Sequence[str]] = ("-wFile", "-fpv")
    answer = re.compile(rb"s ")

    def parse(self, words: Sequence[str], *, wrapping: bool) -> Arguments:
        given = super().parse(words, wrapping=wrapping)
        if wrapping and _file(given, "-fpv"):
            given.faults.append("with -fpv d4's DAG keeps hidden variables, so --wrap cannot certify it")
        return given

    def output(self, given: Arguments) -> Path | None:
        return _file(given, "-out")

    def call(self, given: Arguments) -> Call:
        if "-mc" not in given.flags and "-dDNNF" not in given.flags:
            raise InputError("expected -mc for a count, or -dDNNF for a DAG")
        if "-mc" in given.flags and self.output(given):
            raise InputError("with -mc d4 writes no DAG; -out needs -dDNNF in its place")
        return Call(only_file(given.files), self.output(given))

    def question(self, given: Arguments, formula: Formula, text: bytes) -> Formula:
        formula = super().question(given, formula, text)
        if path := _file(given, "-wFile"):
            formula = replace(formula, weights=weights(_words_in(path), str(path), formula.variables))
        if path := _file(given, "-fpv"):
            formula = replace(formula, shown=shown(_words_in(path), str(path), formula.variables))
        return formula

    def command(self, call: Call, draft: Path) -> list[str]:
        return [str(call.formula), "-dDNNF", f"-out={draft}"]

    def lines(self, count: Value, seconds: float) -> list[str]:
        return ["c verified by nnf2trace", f"s {exact(count)}"]


def _file(given: Arguments, flag: str) -> Path | None:
    name = given.flags.get(flag, _NO_FILE)
    return None if name == _NO_FILE else Path(name)


def _words_in(path: Path) -> list[Word]:
    with opened(path) as source:
        lines = decode(b"".join(block for _, block in source.blocks())).replace(",", " ").split("\n")
    return [(number, word) for number, line in enumerate(lines, 1) for word in line.split()]


def weights(words: Sequence[Word], file: str, variables: int) -> dict[int, Weight]:
    """From pairs of a literal and its weight. A literal that is left out weighs 1."""
    if len(words) % 2:
        raise InputError("expected pairs of a literal and its weight", file, words[-1][0])
    found = {}
    for (line, word), (_, weight) in zip(words[::2], words[1::2], strict=True):
        try:
            if not 0 < abs(literal := integer(word) or 0) <= variables:
                raise InputError(f"{word[:40]!a} is no literal of the formula's {variables} variables")
            if not re.fullmatch(r"[-+.\deE]+", weight):
                raise InputError(f"a weight for d4 is a decimal number, not {weight[:40]!a}")
            found[literal] = parsed_weight(weight, limits.WEIGHT_DIGITS)
        except InputError as error:
            raise InputError(error.message, file, line) from None
    return found


def shown(words: Sequence[Word], file: str, variables: int) -> frozenset[int]:
    for line, word in words:
        if not 0 < (integer(word) or 0) <= variables:
            raise InputError(f"{word[:40]!a} is none of the formula's {variables} variables", file, line)
    return frozenset(int(word) for _, word in words)
