"""d4, version 2: github.com/crillab/d4v2. Unlike version 1, it takes weights and shown variables from the formula."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from nnf2trace.cli.compilers.d4 import D4, Word, shown, weights
from nnf2trace.cli.compilers.tool import Arguments, Call
from nnf2trace.core.errors import InputError
from nnf2trace.core.formula import Formula
from nnf2trace.formats.source import decode

_DIRECTIVE = re.compile(rb"\s*(?:(?P<weight>c\s*p\s*weight|w)|c\s*p\s*show|vp)\s(?P<rest>.*)")


class D4Version2(D4):
    usage = "-i FORMULA -m counting | -i FORMULA -m ddnnf-compiler [--dump-ddnnf FILE]"
    honoured = ("-i FORMULA", "--input FORMULA", "-m METHOD", "--method METHOD", "--dump-ddnnf FILE")
    tuning = (
        *(
            "-s NAME",
            "--solver NAME",
            "-p NAME",
            "--preproc NAME",
            "-f B",
            "--float B",
            "--float-precision N",
        ),
        *("--scoring-method NAME", "--occurrence-manager NAME", "--phase-heuristic NAME"),
        *("--partitioning-heuristic NAME", "--partitioning-heuristic-partitioner NAME"),
        *("--cache-activated B", "--cache-method NAME", "--cache-reduction-strategy NAME"),
        *("--cache-size-first-page N", "--cache-size-additional-page N", "--preproc-timeout S"),
    )
    inputs = ("-i", "--input")
    needing_real: ClassVar = {}
    refused: ClassVar = {
        **dict.fromkeys(["-q FILE", "--query FILE"], "answers to queries"),
        **dict.fromkeys(["--output-format NAME", "--keyword-output-format-solution WORD"], "other lines"),
    }

    @staticmethod
    def is_meant(words: Sequence[str]) -> bool:
        return any(word.partition("=")[0] in ("-i", "--input") for word in words)

    def output(self, given: Arguments) -> Path | None:
        return Path(name) if (name := given.flags.get("--dump-ddnnf")) else None

    def call(self, given: Arguments) -> Call:
        method = given.flags.get("-m") or given.flags.get("--method") or ""
        if method not in ("counting", "ddnnf-compiler"):
            raise InputError(f"-m takes counting or ddnnf-compiler, not {method[:40]!a}")
        if method == "counting" and self.output(given):
            raise InputError("with `-m counting` d4 writes no DAG; --dump-ddnnf needs `-m ddnnf-compiler`")
        if given.files:
            raise InputError("expected `-i FORMULA`, and no other file")
        return Call(Path(given.flags.get("-i") or given.flags["--input"]), self.output(given))

    def question(self, given: Arguments, formula: Formula, text: bytes) -> Formula:
        """By d4's rules, which are not the competition's: no weight means 1, and no shown variable means all."""
        file, variables = str(formula.file), formula.variables
        pairs: list[Word] = []
        listed: list[Word] = []
        for line, found in enumerate(map(_DIRECTIVE.match, text.split(b"\n")), 1):
            if not found:
                continue
            words = decode(found["rest"]).split()
            if not found["weight"]:
                listed += [(line, word) for word in words if word != "0"]
            elif len(words) >= 2 and words[2:] in ([], ["0"]):
                pairs += [(line, word) for word in words[:2]]
            else:
                raise InputError("expected a literal and one weight", file, line)
        return replace(
            formula,
            weights=weights(pairs, file, variables) or None,
            shown=shown(listed, file, variables) or None,
        )

    def command(self, call: Call, draft: Path) -> list[str]:
        return ["-i", str(call.formula), "-m", "ddnnf-compiler", "--dump-ddnnf", str(draft)]
