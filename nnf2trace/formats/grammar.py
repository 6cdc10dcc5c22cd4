"""The grammars in grammars/, run by Lark on small files and by the native scanner on large ones.

Both give the same rows: (rule, line number, a value per name in the rule).
"""

import os
import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import chain
from typing import Any

import nnf2trace
from nnf2trace.formats.source import Source
from nnf2trace.native import _scan
from nnf2trace.runtime.errors import InputError

Row = tuple[Any, ...]

_SMALL_BYTES = 2048  # beyond this, Lark takes longer than the rest of the job


def grammar_text(name: str) -> str:
    for folder in nnf2trace.__path__:  # an editable install has two
        for place in (folder, os.path.dirname(folder)):
            if os.path.exists(path := os.path.join(place, "grammars", f"{name}.lark")):
                with open(path, encoding="ascii") as file:
                    return file.read()
    raise InputError(f"the grammar {name}.lark is missing; install nnf2trace again")


class Grammar:
    def __init__(self, name: str) -> None:
        self.name = name
        self.text = grammar_text(name)

    @cached_property
    def rules(self) -> list[tuple[str, list[str]]]:
        """Each kind of statement, with its words."""
        bodies = dict(re.findall(r"^(\w+): (.*)$", self.text, re.MULTILINE))
        return [(rule, bodies[rule].split()) for rule in bodies["_statement"].split(" | ")]

    @cached_property
    def scanner(self) -> _scan.Scanner:
        return _scan.Scanner(self.rules)

    def rows(self, source: Source) -> Iterator[Row]:
        return chain.from_iterable(
            (self.parse if line == 1 and len(block) <= _SMALL_BYTES else self.scan)(block, line, source.name)
            for line, block in source.blocks()
        )

    def parse(self, block: bytes, line: int, file: str) -> Iterator[Row]:
        from nnf2trace.formats import lark_parser

        return lark_parser.rows(self, block, line, file)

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

        text = block.split(b"\n", bad_line - line + 1)[bad_line - line]
        return lark_parser.explain(self, text, bad_line, file)


@cache
def grammar(name: str) -> Grammar:
    return Grammar(name)
