"""Results as tables in a notebook."""

from collections.abc import Iterable
from importlib import import_module
from itertools import islice
from typing import Any

from nnf2trace.core.errors import InputError

_MOST_ROWS = _MOST_COLUMNS = 20


def optional(library: str) -> Any:
    """One that we do not depend on."""
    try:
        return import_module(library)
    except ImportError:
        raise InputError(f"this needs {library}: pip install {library}") from None


def html(result: object, header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """The first rows and columns, below the result's repr."""
    from html import escape

    def line(tag: str, cells: Iterable[object]) -> str:
        shown = _cut(cells, _MOST_COLUMNS, "...")
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in shown) + "</tr>"

    body = [line("td", row) for row in _cut(rows, _MOST_ROWS, ["..."])]
    caption = f"<caption>{escape(repr(result).strip('<>'))}</caption>"
    return "\n".join(["<table>", caption, line("th", header), *body, "</table>"])


def _cut(items: Iterable[Any], most: int, ellipsis: object) -> list[Any]:
    first = list(islice(items, most + 1))
    return first if len(first) <= most else [*first[:most], ellipsis]
