"""Tables as CSV, by RFC 4180."""

import csv
import io
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def record(cells: Iterable[object]) -> str:
    """One row, with its line end. A cell that comes from the user's file must have passed through `as_text`."""
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()


def as_text(name: str) -> str:
    """A spreadsheet would run some names as formulas, even in quotes. An apostrophe keeps them text."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name
