"""The grammars in grammars/, run by the native scanner. Lark is slow to import, and only words the errors.

A row is (rule, line number, a value per name in the rule).
"""

import os
from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import Any

import nnf2trace
from nnf2trace.core.errors import InputError
from nnf2trace.formats.native import _scan
from nnf2trace.formats.source import Source

Row = tuple[Any, ...]


def grammar_text(name: str) -> str:
    for folder in nnf2trace.__path__:  # an editable install has two
        for place in (folder, os.path.dirname(folder)):
            if os.path.exists(path := os.path.join(place, "grammars", f"{name}.lark")):
                with open(path, "rb") as file:
                    return file.read().decode()
    raise InputError(f"the grammar {name}.lark is missing; install nnf2trace again")


class Grammar:
    def __init__(self, name: str) -> None:
        self.name = name
        self.text = grammar_text(name)
        bodies = dict(line.split(": ", 1) for line in self.text.splitlines() if ": " in line)
        # Each kind of statement, with its words.
        self.rules = [(rule, bodies[rule].split()) for rule in bodies["_statement"].split(" | ")]
        self.scanner = _scan.Scanner(self.rules)

    @property
    def definition(self) -> str:
        """Whole, for Lark."""
        return f"{self.text}\n{grammar_text('words')}"

    def rows(self, source: Source) -> Iterator[Row]:
        return chain.from_iterable(self.scan(block, line, source.name) for line, block in source.blocks())

    def scan(self, block: bytes, line: int, file: str) -> Iterator[Row]:
        rows, bad_line = self.scanner.rows(block, line)

        def fail() -> Iterator[Row]:
            if bad_line:
                raise self.syntax_error(block, line, bad_line, file)
            yield from ()

        return chain(rows, fail())

    def syntax_error(self, block: bytes, line: int, bad_line: int, file: str) -> InputError:
        """Lark's wording for a line that the native scanner stopped at."""
        from nnf2trace.formats import lark_parser

        return lark_parser.explain(self.definition, line_of(block, bad_line - line), bad_line, file)


def line_of(block: bytes, index: int) -> bytes:
    return block.split(b"\n", index + 1)[index]


@cache
def grammar(name: str) -> Grammar:
    return Grammar(name)
