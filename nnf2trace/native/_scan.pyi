from typing import Any

class Scanner:
    def __init__(self, rules: list[tuple[str, list[str]]], /) -> None: ...
    def rows(self, block: bytes, first_line: int, /) -> tuple[list[tuple[Any, ...]], int]:
        """The rows up to the first line that fits no rule, and that line's number or 0."""

def count_lines(text: bytes, /) -> int: ...
