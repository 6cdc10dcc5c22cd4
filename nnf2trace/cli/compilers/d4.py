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

_NO_FILE = "/dev/null"  # d4's default for each file
_VERSION_2 = "the command line of d4's version 2"


class D4(Tool):
    format = "d4"
    usage = "FORMULA -mc | FORMULA -dDNNF [-out=FILE]"
    honoured = ("-mc", "-dDNNF", "-out=FILE", "-wFile=FILE", "-fpv=FILE")
    tuning = (
        *("-optAnd", "-rp", "-no-rp", "-rpg", "-no-rpg", "-eqs", "-no-eqs"),
        *("-cs=NAME", "-cr=NAME", "-vh=NAME", "-ph=NAME", "-pv=NAME", "-preproc=NAMES"),
        *("-optCache=N", "-precision=N", "-reduce-cache=N", "-frequence-update-limit=N"),
        "-strategy-reduce-cache=N",
    )
    needing_real: ClassVar = {"-no-optAnd": "a DAG with no conjunctions", "-drat=FILE": "a DRAT proof"}
    refused: ClassVar = {
        "-query": "answers to queries on standard input",
        "-print": "the preprocessed formula",
        **dict.fromkeys(["-i FILE", "--input FILE", "-m METHOD", "--method METHOD"], _VERSION_2),
    }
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

    def question(self, given: Arguments, formula: Formula) -> Formula:
        if path := _file(given, "-wFile"):
            formula = replace(formula, weights=_weights(path, formula.variables))
        if path := _file(given, "-fpv"):
            formula = replace(formula, shown=_shown(path, formula.variables))
        return formula

    def command(self, call: Call, draft: Path) -> list[str]:
        return [str(call.formula), "-dDNNF", f"-out={draft}"]

    def lines(self, count: Value, seconds: float) -> list[str]:
        return ["c verified by nnf2trace", f"s {exact(count)}"]


def _file(given: Arguments, flag: str) -> Path | None:
    name = given.flags.get(flag, _NO_FILE)
    return None if name == _NO_FILE else Path(name)


def _words(path: Path) -> list[tuple[int, str]]:
    """Each after the number of its line."""
    with opened(path) as source:
        lines = decode(b"".join(block for _, block in source.blocks())).split("\n")
    return [(number, word) for number, line in enumerate(lines, 1) for word in line.replace(",", " ").split()]


def _weights(path: Path, variables: int) -> dict[int, Weight]:
    """Pairs of a literal and its weight. A literal that is left out weighs 1."""
    words, weights = _words(path), dict[int, Weight]()
    if len(words) % 2:
        raise InputError("expected pairs of a literal and its weight", str(path), words[-1][0])
    for (line, word), (_, weight) in zip(words[::2], words[1::2], strict=True):
        if not 0 < abs(literal := integer(word) or 0) <= variables:
            raise InputError(
                f"{word[:40]!a} is no literal of the formula's {variables} variables", str(path), line
            )
        try:
            if not re.fullmatch(r"[-+.\deE]+", weight):
                raise InputError(f"a weight for d4 is a decimal number, not {weight[:40]!a}")
            weights[literal] = parsed_weight(weight, limits.WEIGHT_DIGITS)
        except InputError as error:
            raise InputError(error.message, str(path), line) from None
    return weights


def _shown(path: Path, variables: int) -> frozenset[int]:
    """Variables, separated by commas."""
    words = _words(path)
    for line, word in words:
        if not 0 < (integer(word) or 0) <= variables:
            raise InputError(f"{word[:40]!a} is none of the formula's {variables} variables", str(path), line)
    return frozenset(int(word) for _, word in words)
