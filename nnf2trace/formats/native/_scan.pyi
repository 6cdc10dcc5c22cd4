from typing import Any

class Scanner:
    def __init__(self, rules: list[tuple[str, list[str]]], /) -> None: ...
    def rows(self, block: bytes, first_line: int, /) -> tuple[list[tuple[Any, ...]], int]:
        """The rows up to the first line that fits no rule, and that line's number or 0."""

class ClauseReader:
    def __init__(self, dimacs: Scanner, /) -> None: ...
    def rows(self, block: bytes, first_line: int, /) -> tuple[list[tuple[Any, ...]], int]:
        """As `Scanner.rows`, but with one row for each run of lines of clauses.

        It is ("clauses", the first line, the clauses that end in the run, the largest variable, its line).
        """
    def unfinished(self) -> tuple[int, ...]:
        """The literals since the last 0."""

def count_lines(text: bytes, /) -> int: ...
